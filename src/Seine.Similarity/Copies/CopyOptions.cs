namespace Seine.Similarity.Copies;

/// <summary>A way to measure overlap.</summary>
public enum CopyMethod
{
    /// <summary>Aligns passages, even reworded ones, and passes over boilerplate.</summary>
    Passages,

    /// <summary>Counts the sentences that have 80% of their stemmed words in one sentence of the source.</summary>
    Sentences,

    /// <summary>Compares how often each word occurs, wherever it stands.</summary>
    Scam,
}

/// <summary>What counts as a copy.</summary>
public sealed record CopyOptions
{
    /// <summary>The default is <see cref="CopyMethod.Passages"/>.</summary>
    public CopyMethod Method { get; init; }

    /// <summary>The least overlap that is reported, from 0, the default, to 1.</summary>
    public double MinOverlap
    {
        get;
        init => field = value is >= 0 and <= 1 ? value : throw new ArgumentOutOfRangeException(nameof(MinOverlap));
    }

    /// <summary>Text that this many unrelated sources share is no copy. From 2 to 64, or 0 for never. The default is 5.</summary>
    public int BoilerplateSources
    {
        get;
        init => field = value is 0 or (>= 2 and <= 64)
            ? value
            : throw new ArgumentOutOfRangeException(nameof(BoilerplateSources));
    } = 5;
}
