namespace Seine.Similarity.Copies;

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
