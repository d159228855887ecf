namespace Seine.Pruning;

/// <summary>What to keep. A page's current version is always kept.</summary>
public sealed record PruneOptions
{
    /// <summary>How many versions of each page, the current one included. At least 1, which is the default.</summary>
    public int Keep { get; init; } = 1;

    /// <summary>Also keeps every visit made within this time, and every version that was current within it.</summary>
    public TimeSpan OlderThan { get; init; }

    /// <summary>Only counts what would go.</summary>
    public bool DryRun { get; init; }

    /// <summary>The clock.</summary>
    public TimeProvider Time { get; init; } = TimeProvider.System;
}
