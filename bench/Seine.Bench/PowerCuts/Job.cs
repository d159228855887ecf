namespace Seine.Bench.PowerCuts;

/// <summary>A command, and how to tell what a folder holds of its work. A fact reads like "/3 has edition 1".</summary>
/// <param name="Follows">The job whose result it starts from.</param>
/// <param name="Command">Its paths are relative to the folder.</param>
internal sealed record Job(string Name, string? Follows, string[] Command)
{
    /// <summary>What the site shows meanwhile.</summary>
    public int Edition { get; init; }

    /// <summary>Adds its inputs to the folder.</summary>
    public Action<string> Prepare { get; init; } = _ => { };

    /// <summary>Lists the facts that hold in a folder, and throws if it is damaged.</summary>
    public Func<string, IEnumerable<string>> Read { get; init; } = _ => [];

    /// <summary>The facts that exit code 0 acknowledges.</summary>
    public string[] Promises { get; init; } = [];

    /// <summary>The facts that a reader can see while the command waits for the site.</summary>
    public Func<string, IEnumerable<string>> ReadMeanwhile { get; init; } = _ => [];

    /// <summary>The facts that the command's output acknowledges.</summary>
    public Func<string, IEnumerable<string>> ReadOutput { get; init; } = _ => [];

    /// <summary>How the paths of its output files start. Each is whole or as it was, and whole after exit code 0.</summary>
    public string[] Outputs { get; init; } = [];

    /// <summary>Does what the next writer does after a cut, and returns whether that finishes the job.</summary>
    public Func<string, bool>? Recover { get; init; }
}
