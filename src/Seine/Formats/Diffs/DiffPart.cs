namespace Seine.Diffs;

/// <summary>A stretch of text in a comparison of two versions. Joined in order, the parts spell out both.</summary>
public sealed record DiffPart(DiffKind Kind, string Text);

/// <summary>Which of the two versions a <see cref="DiffPart"/> is in.</summary>
public enum DiffKind
{
    /// <summary>Both.</summary>
    Same,

    /// <summary>The older one alone.</summary>
    Removed,

    /// <summary>The newer one alone.</summary>
    Added,
}
