namespace Seine.Bench.Crawling;

/// <summary>Prints each check with its verdict, and remembers whether all held.</summary>
internal sealed class Checks
{
    public bool AllHeld { get; private set; } = true;

    public void That(bool holds, string what)
    {
        Console.WriteLine($"  {(holds ? "ok  " : "FAIL")}  {what}");
        AllHeld &= holds;
    }

    public void None(IEnumerable<string> violations, string what)
    {
        var found = violations.ToList();
        var examples = string.Join(" ", found.Take(3));
        That(found.Count == 0, found.Count == 0 ? what : $"{what}: {found.Count} against, such as {examples}");
    }
}
