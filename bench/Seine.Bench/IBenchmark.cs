namespace Seine.Bench;

/// <summary>One command of <c>bench/run</c>. Every class that implements this is found by reflection.</summary>
internal interface IBenchmark
{
    string Name { get; }

    /// <summary>One line that says what is measured, and beside which peer.</summary>
    string Summary { get; }

    /// <summary>Prints the figures, and returns whether every check held.</summary>
    Task<bool> RunAsync(string[] arguments);
}
