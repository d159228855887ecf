namespace Seine.Frontier;

/// <summary>What is known of one origin's robots.txt.</summary>
/// <param name="Body">The file, which is empty where there is none. Null until it has been read.</param>
/// <param name="Until">When to ask again.</param>
internal sealed record RobotsCopy(byte[]? Body, DateTimeOffset Until)
{
    /// <summary>Where a redirect has sent the next request.</summary>
    public string? NextUrl { get; init; }

    public int Redirects { get; init; }

    public int Failures { get; init; }

    /// <summary>The cause of the last failure, once no more tries are left.</summary>
    public string? Cause { get; init; }

    public string? Detail { get; init; }
}
