namespace Seine.Similarity.Copies;

/// <summary>Turns a passage's terms into characters, and moves its edges to where a reader would put them.</summary>
internal static class PassageEdges
{
    // An edge at which this many words agree is where a verbatim copy stops, even in the middle of a sentence.
    private const int VerbatimWords = 8;

    // Any other edge moves out to the edge of its sentence, if that is at most this many words away.
    private const int MostWordsAdded = 6;

    // So few words of a neighboring sentence agree by chance.
    private const int MostStrayWords = 2;

    public static (Extent Here, Extent There) Find(Document document, Document source, Region passage)
    {
        var (here, there) = (document.WordsOf(passage.Here), source.WordsOf(passage.There));
        var (mine, theirs) = (document.WordHashes, source.WordHashes);
        while (here.Start > 0 && there.Start > 0 && mine[here.Start - 1] == theirs[there.Start - 1])
        {
            (here, there) = (here with { Start = here.Start - 1 }, there with { Start = there.Start - 1 });
        }

        var further = mine.AsSpan(here.End).CommonPrefixLength(theirs.AsSpan(there.End));
        (here, there) = (here with { End = here.End + further }, there with { End = there.End + further });

        var edge = Math.Min(VerbatimWords, Math.Min(here.Length, there.Length));
        var mostBefore = here.Of(mine).StartsWith(there.Of(theirs)[..edge]) ? 0 : MostWordsAdded;
        var mostAfter = here.Of(mine).EndsWith(there.Of(theirs)[^edge..]) ? 0 : MostWordsAdded;
        return (Snap(document, here, mostBefore, mostAfter), Snap(source, there, mostBefore, mostAfter));
    }

    /// <summary>The characters of some words, with the punctuation around them where they start or end a sentence.</summary>
    public static Extent CharactersOf(Document document, Extent words)
    {
        var (first, last) = (document.SentenceOf(words.Start), document.SentenceOf(words.End - 1));
        return new Extent(
            (first.Words.Start == words.Start ? first.Span : document.SpanOf(words.Start)).Start.Value,
            (last.Words.End == words.End ? last.Span : document.SpanOf(words.End - 1)).End.Value);
    }

    private static Extent Snap(Document document, Extent words, int mostBefore, int mostAfter)
    {
        var (first, last) = (document.SentenceOf(words.Start).Words, document.SentenceOf(words.End - 1).Words);
        var (start, end) = words;
        if (start > first.Start)
        {
            start = first.End - start <= MostStrayWords ? first.End : start - first.Start <= mostBefore ? first.Start : start;
        }

        if (end < last.End)
        {
            end = end - last.Start <= MostStrayWords ? last.Start : last.End - end <= mostAfter ? last.End : end;
        }

        return CharactersOf(document, start < end ? new Extent(start, end) : words);
    }
}
