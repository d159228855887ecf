using Seine.Similarity.Fingerprints;
using Seine.Similarity.Matching;
using Seine.Similarity.Text;

namespace Seine.Similarity.Groups;

/// <summary>
/// Works out the settled form of live groups. Two winners that are not doubtful were checked against each other, so every
/// resembling pair holds a suspect, and its other page is a suspect too or is in one of the suspect's buckets.
/// </summary>
internal sealed class Resettlement(Sketcher sketcher, IGroupStore store)
{
    // Past this size it is cheaper to load a bucket's texts than to compare all its sketches.
    private const int MostCompared = 512;

    /// <summary>The pages whose winner changes. A page that wins is given as its own winner.</summary>
    public List<(long Page, Placement Old, long Winner, double Similarity)> Find(CancellationToken cancellation)
    {
        var placements = store.Suspects().ToDictionary(page => page, page => store.Find(page)!);
        var keys = placements.Values.SelectMany(placement => placement.Sketch!.BandKeys.ToArray()).ToHashSet();
        foreach (var page in keys.SelectMany(store.Bucket).Where(page => !placements.ContainsKey(page)))
        {
            placements[page] = store.Find(page)!;
        }

        var pages = store.Rank(WorthLoading(placements));
        using var texts = new TextSpool();
        foreach (var page in pages)
        {
            cancellation.ThrowIfCancellationRequested();
            texts.Add(placements[page].Sketch!.LoadText());
        }

        var corpus = new Corpus(texts, [.. Enumerable.Range(0, pages.Count)], report: null, cancellation);
        var grouping = new Settler(corpus, new MinHashMatcher(corpus, sketcher, pages.Count)).Settle();
        return [.. pages
            .Select((page, i) => (page, old: placements[page], winner: pages[grouping.WinnerOf(i)], grouping.SimilarityOf(i)))
            .Where(move => move.winner != (move.old.DuplicateOf ?? move.page))];
    }

    private IEnumerable<long> WorthLoading(Dictionary<long, Placement> placements)
    {
        var sketches = placements.Values.Select(placement => placement.Sketch!).ToList();
        var buckets = new PostingLists();
        foreach (var (i, sketch) in sketches.Index())
        {
            Array.ForEach(sketch.BandKeys.ToArray(), key => buckets.Add((uint)key, i));
        }

        return placements.Where((page, i) => page.Value.DuplicateOf is not null || sketches[i].BandKeys.ToArray().Any(key =>
            buckets[(uint)key] is var bucket && (bucket.Count > MostCompared
                || bucket.Any(other => other != i && sketcher.MayResemble(sketches[i], sketches[other])))))
            .Select(page => page.Key);
    }
}
