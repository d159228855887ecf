namespace Seine.Similarity.Copies;

/// <summary>Finds what a text has copied from its sources, in whole or in part, even with words changed.</summary>
public static class CopyDetector
{
    private const double HighOverlap = 0.5;
    private const double SomeOverlap = 0.05;

    /// <summary>What a text has copied from one source, or null if nothing.</summary>
    public static CopyEvidence? Compare(string text, string source, CopyOptions? options = null) =>
        Compare(text, [source], options) is [var (_, evidence)] ? evidence : null;

    /// <summary>The sources that a text has copied from, each by its position, with the greatest overlap first.</summary>
    public static IReadOnlyList<(int Source, CopyEvidence Evidence)> Compare(
        string text, IEnumerable<string> sources, CopyOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(text);
        return Compare(new Document(text), sources.Index(), options ?? new CopyOptions());
    }

    internal static List<(TKey Source, CopyEvidence Evidence)> Compare<TKey>(
        Document document, IEnumerable<(TKey Key, string Text)> sources, CopyOptions options)
    {
        var read = sources.Select(source => (source.Key, new Document(source.Text)));
        var findings = options.Method switch
        {
            CopyMethod.Sentences => BySentences(document, read),
            CopyMethod.Scam => ByFrequencies(document, read),
            _ => ByPassages(document, read, options.BoilerplateSources),
        };
        return [.. findings.Select(finding => (finding.Key, Evidence: Judge(document, finding)))
            .Where(match => match.Evidence.Overlap >= options.MinOverlap)
            .OrderByDescending(match => (match.Evidence.Verdict, match.Evidence.Overlap))];
    }

    private static IEnumerable<Finding<TKey>> ByPassages<TKey>(
        Document document, IEnumerable<(TKey Key, Document Text)> sources, int boilerplateSources)
    {
        var aligner = new Aligner(document);
        var matches = sources.Select(source => (source.Key, source.Text, Alignment: aligner.Align(source.Text)))
            .Where(match => match.Alignment.Passages.Count > 0 || document.Repeats(match.Text)).ToList();
        var common = boilerplateSources > 0 && matches.Count >= boilerplateSources
            ? Boilerplate.Find(document, matches.Select(match => (match.Text, match.Alignment)), boilerplateSources)
            : null;
        foreach (var (key, source, all) in matches)
        {
            var ignored = common is null || Boilerplate.IsCopiedWhole(source, all) ? null : common;
            var own = ignored is null ? all : aligner.Align(source, ignored);
            if (own.Passages.Count > 0 || all.Passages.Count == 0)
            {
                // Boilerplate counts neither for the overlap nor against it.
                var shorter = Math.Min(
                    document.Terms.Length - Count(ignored),
                    source.Terms.Length - (Count(all.MatchedThere) - Count(own.MatchedThere)));
                var matched = Math.Min(Count(own.MatchedHere), Count(own.MatchedThere));
                yield return new(key, source, matched / Math.Max(1.0, shorter), Characters(document, source, own));
            }
        }

        static int Count(bool[]? terms) => terms.AsSpan().Count(true);
    }

    private static IEnumerable<Finding<TKey>> BySentences<TKey>(Document document, IEnumerable<(TKey Key, Document Text)> sources)
    {
        var measure = new SentenceOverlap(document);
        return from source in sources
               let found = measure.Compare(source.Text)
               where found.Score >= SomeOverlap || document.Repeats(source.Text)
               select new Finding<TKey>(source.Key, source.Text, found.Score, found.Passages);
    }

    // The measure has no places of its own, so the aligner supplies what evidence there is.
    private static IEnumerable<Finding<TKey>> ByFrequencies<TKey>(
        Document document, IEnumerable<(TKey Key, Document Text)> sources)
    {
        var (measure, aligner) = (new RelativeFrequency(document), new Aligner(document));
        return from source in sources
               let score = measure.Compare(source.Text)
               where score >= SomeOverlap || document.Repeats(source.Text)
               let passages = Characters(document, source.Text, aligner.Align(source.Text))
               select new Finding<TKey>(source.Key, source.Text, score, passages);
    }

    private static List<(Extent Here, Extent There)> Characters(Document document, Document source, Alignment alignment) =>
        alignment.Passages.ConvertAll(passage => PassageEdges.Find(document, source, passage));

    private static CopyEvidence Judge<TKey>(Document document, Finding<TKey> finding)
    {
        var (_, source, overlap, passages) = finding;
        var count = Math.Min(document.WordHashes.Length, source.WordHashes.Length);
        var (here, there) = count == source.WordHashes.Length ? (document.IndexOf(source), 0) : (0, source.IndexOf(document));
        if (here < 0 || there < 0)
        {
            var verdict = overlap >= HighOverlap ? CopyVerdict.High : CopyVerdict.Some;
            return new CopyEvidence(Math.Round(Math.Min(1, overlap), 4), verdict, InCodePoints(document, source, passages));
        }

        return new CopyEvidence(1, CopyVerdict.Exact, InCodePoints(document, source, [(
            PassageEdges.CharactersOf(document, new Extent(here, here + count)),
            PassageEdges.CharactersOf(source, new Extent(there, there + count)))]));
    }

    private static List<CopiedPassage> InCodePoints(Document document, Document source, List<(Extent Here, Extent There)> spans)
    {
        var passages = new List<CopiedPassage>();
        var end = 0;
        foreach (var span in spans.Where(span => span.Here.End > end))
        {
            // Two passages may both have reached for the rest of one sentence.
            var here = document.CodePoints.FromUnits(span.Here with { Start = Math.Max(end, span.Here.Start) });
            var there = source.CodePoints.FromUnits(span.There);
            passages.Add(new CopiedPassage(here.Start, here.Length, there.Start, there.Length));
            end = span.Here.End;
        }

        return passages;
    }

    private sealed record Finding<TKey>(TKey Key, Document Source, double Overlap, List<(Extent Here, Extent There)> Passages);
}
