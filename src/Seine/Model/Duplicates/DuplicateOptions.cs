using Seine.Similarity.Fingerprints;

namespace Seine.Duplicates;

/// <summary>Which pages of a crawl count as duplicates, and which of them wins.</summary>
public sealed record DuplicateOptions
{
    /// <summary>The least Jaccard similarity of near-duplicates: above 0 and at most 1. 0.8 by default.</summary>
    public double Threshold { get; init; } = Sketcher.DefaultThreshold;

    /// <summary>Endings of host names, such as <c>uk</c> or <c>example.org</c>, whose pages should win. Best first.</summary>
    public IReadOnlyList<string> PreferSuffixes { get; init; } = [];

    /// <summary>Passes over the pages of a host that is shown to mirror another. Off by default.</summary>
    public bool SkipMirrors { get; init; }
}
