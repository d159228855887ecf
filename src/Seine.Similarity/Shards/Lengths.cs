namespace Seine.Similarity.Shards;

/// <summary>A text's length in three dimensions: how many of its features hash to each third of all features.</summary>
internal readonly record struct Lengths(int X, int Y, int Z)
{
    public const int Dimensions = 3;

    public int Total => X + Y + Z;

    public int this[int dimension] => dimension switch { 0 => X, 1 => Y, _ => Z };

    public static Lengths Of(ReadOnlySpan<ulong> features)
    {
        Span<int> counts = stackalloc int[Dimensions];
        foreach (var feature in features)
        {
            counts[(int)(feature % Dimensions)]++;
        }

        return new Lengths(counts[0], counts[1], counts[2]);
    }

    public static Lengths Min(Lengths a, Lengths b) => new(Math.Min(a.X, b.X), Math.Min(a.Y, b.Y), Math.Min(a.Z, b.Z));

    public static Lengths Max(Lengths a, Lengths b) => new(Math.Max(a.X, b.X), Math.Max(a.Y, b.Y), Math.Max(a.Z, b.Z));
}
