namespace Seine.Similarity.Copies;

/// <summary>The terms, words or characters from a start up to, and not including, an end.</summary>
internal readonly record struct Stretch(int Start, int End)
{
    public int Length => End - Start;

    public Stretch Union(Stretch other) => new(Math.Min(Start, other.Start), Math.Max(End, other.End));

    /// <summary>How much lies between the two. It is negative if they overlap.</summary>
    public int GapTo(Stretch other) => Math.Max(other.Start - End, Start - other.End);

    public Stretch Widen(int margin, int limit) => new(Math.Max(0, Start - margin), Math.Min(limit, End + margin));

    public Span<T> Of<T>(T[] items) => items.AsSpan(Start, Length);
}

/// <summary>Terms of the text being checked, and terms of a source that they resemble.</summary>
internal readonly record struct Region(Stretch Here, Stretch There, float Weight)
{
    public Region Union(Region other) => new(Here.Union(other.Here), There.Union(other.There), Weight + other.Weight);
}

/// <summary>Joins regions that are close in both texts. They must arrive in the order of the source.</summary>
internal sealed class RegionJoiner(int gap, float leastWeight)
{
    private readonly List<Region> open = [];
    private readonly List<Region> closed = [];

    public void Add(Region region)
    {
        var kept = 0;
        var start = region.There.Start;
        for (var i = 0; i < open.Count; i++)
        {
            if (start - open[i].There.End > gap)
            {
                Close(open[i]);
            }
            else if (open[i].Here.GapTo(region.Here) <= gap)
            {
                region = region.Union(open[i]);
            }
            else
            {
                open[kept++] = open[i];
            }
        }

        open.RemoveRange(kept, open.Count - kept);
        open.Add(region);
    }

    /// <summary>The joined regions that are heavy enough.</summary>
    public List<Region> Finish()
    {
        open.ForEach(Close);
        return closed;
    }

    private void Close(Region region)
    {
        if (region.Weight >= leastWeight)
        {
            closed.Add(region);
        }
    }
}
