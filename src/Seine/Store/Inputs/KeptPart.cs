namespace Seine.Inputs;

/// <summary>What is kept of one input file, whose first record has the index <paramref name="first"/>.</summary>
internal sealed class KeptPart(InputReader reader, InputFile file, long first, Func<long, bool> keep)
{
    public InputFile File => file;

    public long Count { get; } = Enumerable.Sequence(first, first + file.Records, 1).SkipLast(1).LongCount(keep);

    public static SeineException Changed(InputFile file) =>
        new($"'{file.Path}' changed while it was being read. Run this again.");

    /// <summary>The kept records, and the pieces that stand between records.</summary>
    public IEnumerable<InputPiece> Pieces()
    {
        var index = first;
        foreach (var piece in reader.Revisit(file))
        {
            if (piece.Record is null || (++index <= first + file.Records && keep(index - 1)))
            {
                yield return piece;
            }
        }

        // A running crawl adds pages without touching the file that is watched.
        if (index != first + file.Records)
        {
            throw Changed(file);
        }
    }
}
