namespace Seine.Catalog;

/// <summary>What checking a crawl folder found.</summary>
public sealed class Verification
{
    private const int MostProblemsListed = 100;

    private readonly List<string> problems = [];

    internal Verification()
    {
    }

    /// <summary>Nothing is wrong.</summary>
    public bool IsSound => ProblemCount == 0;

    /// <summary>How many faults were found.</summary>
    public long ProblemCount { get; private set; }

    /// <summary>The first 100 faults, each with its place.</summary>
    public IReadOnlyList<string> Problems => problems;

    /// <summary>The WARC files that were read.</summary>
    public int Files { get; internal set; }

    /// <summary>The records whose digests were checked.</summary>
    public long Records { get; internal set; }

    /// <summary>The catalog's visits that were matched with their records.</summary>
    public long Visits { get; internal set; }

    /// <summary>WARC bytes past the last commit, left by a running or killed crawl. They are no fault.</summary>
    public long UncommittedBytes { get; internal set; }

    internal void Add(string problem)
    {
        if (++ProblemCount <= MostProblemsListed)
        {
            problems.Add(problem);
        }
    }
}
