namespace Seine.Similarity.Copies;

/// <summary>The terms, words or characters from a start up to, and not including, an end.</summary>
internal readonly record struct Extent(int Start, int End)
{
    public int Length => End - Start;

    public Extent Union(Extent other) => new(Math.Min(Start, other.Start), Math.Max(End, other.End));

    /// <summary>How much lies between the two. It is negative if they overlap.</summary>
    public int GapTo(Extent other) => Math.Max(other.Start - End, Start - other.End);

    public Extent Widen(int margin, int limit) => new(Math.Max(0, Start - margin), Math.Min(limit, End + margin));

    public Span<T> Of<T>(T[] items) => items.AsSpan(Start, Length);
}

/// <summary>Terms of the text being checked, and terms of a source that they resemble.</summary>
internal readonly record struct Region(Extent Here, Extent There, float Weight)
{
    public Region Union(Region other) => new(Here.Union(other.Here), There.Union(other.There), Weight + other.Weight);
}
