using Seine.Testing;

namespace Seine.Bench.Soak;

/// <param name="Output">The folder that it writes to.</param>
/// <param name="Resumes">A run goes on where the last one stopped. Otherwise it starts afresh.</param>
/// <param name="Check">Lists what is wrong after a run, which has finished the job if its exit code is 0.</param>
internal sealed record Job(
    string Name, string[] Arguments, string Output, bool Resumes, Func<SeineResult, IEnumerable<string>> Check)
{
    /// <summary>Looks at the output as a reader, while the job runs.</summary>
    public Action ReadMeanwhile { get; init; } = () => { };

    /// <summary>Takes back a job that starts afresh, where it has finished before its fault came.</summary>
    public Action Undo { get; init; } = () => { };
}
