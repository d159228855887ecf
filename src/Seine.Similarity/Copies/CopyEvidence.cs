namespace Seine.Similarity.Copies;

/// <summary>How much of the shorter of two texts is in the other.</summary>
public enum CopyVerdict
{
    /// <summary>A passage, or an overlap of at least 5%.</summary>
    Some,

    /// <summary>An overlap of at least 50%.</summary>
    High,

    /// <summary>All its words, in order and unbroken. Case, spacing and punctuation may differ.</summary>
    Exact,
}

/// <summary>A part of a text and the part of a source that it copies, in code points of the texts as given.</summary>
public readonly record struct CopiedPassage(int Offset, int Length, int SourceOffset, int SourceLength);

/// <summary>What a text has copied from one source.</summary>
/// <param name="Overlap">The share of the shorter text that matches, from 0 to 1.</param>
/// <param name="Passages">In the order of the text. They never overlap there, but may in the source.</param>
public sealed record CopyEvidence(double Overlap, CopyVerdict Verdict, IReadOnlyList<CopiedPassage> Passages);
