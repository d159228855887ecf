namespace Seine.Similarity.Copies;

/// <summary>
/// Scores a text by its sentences that have at least 80% of their stemmed words in one sentence of a source. Each adds the
/// share that it has, and the sum is divided by the sentences of the shorter text, so subsets and supersets both score 1.
/// </summary>
internal sealed class SentenceOverlap(Document document)
{
    private const double LeastShare = 0.8;

    private readonly List<(int Number, ulong[] Stems)> sentences = StemSets(document);

    /// <summary>The score, and the runs of sentences that matched, in characters.</summary>
    public (double Score, List<(Extent Here, Extent There)> Passages) Compare(Document source)
    {
        var theirs = StemSets(source);
        var holders = theirs.SelectMany((sentence, at) => sentence.Stems.Select(stem => (Stem: stem, At: at)))
            .ToLookup(entry => entry.Stem, entry => entry.At);
        var runs = new List<Region>();
        var sum = 0.0;
        foreach (var (number, stems) in sentences)
        {
            // A sentence that lacks all of the rarest fifth, and one more, cannot reach the share.
            var rarest = stems.OrderBy(stem => holders[stem].Count()).Take((stems.Length / 5) + 1);
            var (share, match) = rarest.SelectMany(stem => holders[stem]).Distinct()
                .Select(at => (Share: (double)stems.Count(stem => Array.BinarySearch(theirs[at].Stems, stem) >= 0) / stems.Length,
                    theirs[at].Number))
                .DefaultIfEmpty().MaxBy(candidate => candidate.Share);
            if (share >= LeastShare)
            {
                sum += share;
                Extend(runs, new Region(new Extent(number, number + 1), new Extent(match, match + 1), 0));
            }
        }

        return (Math.Min(1, sum / Math.Max(1, Math.Min(sentences.Count, theirs.Count))),
            runs.ConvertAll(run => (Characters(document, run.Here), Characters(source, run.There))));
    }

    private static void Extend(List<Region> runs, Region next)
    {
        if (runs is [.., var last] && last.Here.End == next.Here.Start && last.There.End == next.There.Start)
        {
            runs[^1] = last.Union(next);
        }
        else
        {
            runs.Add(next);
        }
    }

    private static Extent Characters(Document text, Extent sentences) =>
        new(text.Sentences[sentences.Start].Span.Start.Value, text.Sentences[sentences.End - 1].Span.End.Value);

    // Repeated words, repeated sentences and sentences of one word are left out.
    private static List<(int Number, ulong[] Stems)> StemSets(Document text) => [.. text.Terms
        .GroupBy(term => text.SentenceNumberOf(term.Word), term => term.Stem)
        .Select(sentence => (Number: sentence.Key, Stems: sentence.Distinct().Order().ToArray()))
        .Where(sentence => sentence.Stems.Length > 1)
        .DistinctBy(sentence => Document.HashOfRun(sentence.Stems))];
}
