namespace Seine.Similarity.Copies;

/// <summary>Tells text that many unrelated sources share, such as a disclaimer, from text that one of them owns.</summary>
/// <remarks>
/// A source is known by what it says besides the passages. Versions of one work say the same, and so count as one source.
/// A source that says nothing besides is the work itself, however many others quote it.
/// </remarks>
internal static class Boilerplate
{
    private const int LeastOwnPairs = 6;
    private const double LeastOwnShare = 0.25;

    /// <summary>The terms of a document that match at least <paramref name="limit"/> unrelated sources.</summary>
    public static bool[]? Find(Document document, IEnumerable<(Document Source, Alignment Alignment)> matches, int limit)
    {
        var sources = new int[document.Terms.Length];
        var said = new HashSet<ulong>();
        foreach (var (source, alignment) in matches)
        {
            var rest = Rest(source, alignment);
            if (rest.Count(said.Add) >= Math.Max(LeastOwnPairs, LeastOwnShare * rest.Count))
            {
                for (var term = 0; term < alignment.MatchedHere.Length; term++)
                {
                    sources[term] += alignment.MatchedHere[term] ? 1 : 0;
                }
            }
        }

        return sources.Any(count => count >= limit) ? Array.ConvertAll(sources, count => count >= limit) : null;
    }

    public static bool IsCopiedWhole(Document source, Alignment alignment) => Rest(source, alignment).Count < LeastOwnPairs;

    private static HashSet<ulong> Rest(Document source, Alignment alignment) => alignment.MatchedThere is [_, ..] matched
        ? [.. TermPair.In(source, mostApart: 1).Where(pair => !matched[pair.First] && !matched[pair.Second])
            .Select(pair => pair.Hash)]
        : [];
}
