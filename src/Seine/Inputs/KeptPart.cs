namespace Seine.Inputs;

/// <summary>What is kept of one input file, whose first record has the index <paramref name="first"/>.</summary>
internal sealed class KeptPart(InputReader reader, InputFile file, long first, Func<long, bool> keep)
{
    public InputFile File => file;

    public long Count { get; } = Enumerable.Sequence(first, first + file.Records, 1).SkipLast(1).LongCount(keep);

    /// <summary>The kept records, and the pieces that stand between records.</summary>
    public IEnumerable<InputPiece> Pieces()
    {
        var index = first;
        return reader.Revisit(file).Where(piece => piece.Record is null || keep(index++));
    }
}
