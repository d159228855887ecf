namespace Seine.Similarity.Copies;

/// <summary>Converts offsets in one text between UTF-16 units and code points.</summary>
internal sealed class CodePoints
{
    // Where each surrogate pair starts, in either measure.
    private readonly List<int> units = [];
    private readonly List<int> points = [];

    public CodePoints(string text)
    {
        for (var at = 0; text.AsSpan(at).IndexOfAnyInRange('\uD800', '\uDBFF') is >= 0 and var found; at += found + 1)
        {
            if (char.IsSurrogatePair(text, at + found))
            {
                points.Add(at + found - units.Count);
                units.Add(at + found);
            }
        }
    }

    public Extent FromUnits(Extent stretch) =>
        new(stretch.Start - Before(units, stretch.Start), stretch.End - Before(units, stretch.End));

    public Extent ToUnits(int offset, int length) =>
        new(offset + Before(points, offset), offset + length + Before(points, offset + length));

    private static int Before(List<int> starts, int offset) => starts.BinarySearch(offset) is var at && at >= 0 ? at : ~at;
}
