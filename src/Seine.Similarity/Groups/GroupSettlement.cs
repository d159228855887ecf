using Seine.Similarity.Fingerprints;
using Seine.Similarity.Matching;
using Seine.Similarity.Text;

namespace Seine.Similarity.Groups;

/// <summary>
/// Works out the settled form of live groups. Two winners that are not doubtful were checked against each other, so every
/// resembling pair holds a suspect, and its other page is a suspect too or is in one of the suspect's buckets.
/// </summary>
internal sealed class GroupSettlement(Sketcher sketcher, IGroupStore store)
{
    // Past this size it is cheaper to load a bucket's texts than to compare all its sketches.
    private const int MostCompared = 512;

    // Past this many pages, their sketches are not held in memory to find out whose texts are needed.
    private const int MostHeld = 20_000;

    /// <summary>
    /// The pages whose winner changes. A page that wins is given as its own winner. Each may be moved before the next is taken.
    /// </summary>
    public IEnumerable<(long Page, Placement Old, long Winner, double Similarity)> Find(CancellationToken cancellation)
    {
        var involved = Involved(cancellation);
        var pages = store.Rank(
            involved.Count > MostHeld ? involved : WorthLoading(involved.ToDictionary(page => page, page => store.Find(page)!)));
        using var texts = new TextSpool();
        foreach (var page in pages)
        {
            cancellation.ThrowIfCancellationRequested();
            texts.Add(store.Find(page)!.Sketch!.LoadText());
        }

        var corpus = new Corpus(texts, [.. Enumerable.Range(0, pages.Count)], report: null, cancellation);
        var grouping = new GroupAssigner(corpus, new MinHashMatcher(corpus, sketcher, pages.Count)).Settle();
        return pages
            .Select((page, i) => (page, old: store.Find(page)!, winner: pages[grouping.WinnerOf(i)], grouping.SimilarityOf(i)))
            .Where(move => move.winner != (move.old.DuplicateOf ?? move.page));
    }

    private HashSet<long> Involved(CancellationToken cancellation)
    {
        HashSet<long> pages = [];
        foreach (var suspect in store.Suspects())
        {
            cancellation.ThrowIfCancellationRequested();
            pages.Add(suspect);
            foreach (var key in store.Find(suspect)!.Sketch!.BandKeys)
            {
                pages.UnionWith(store.Bucket(key));
            }
        }

        return pages;
    }

    private IEnumerable<long> WorthLoading(Dictionary<long, Placement> placements)
    {
        var sketches = placements.Values.Select(placement => placement.Sketch!).ToList();
        var buckets = new PostingLists();
        foreach (var (i, sketch) in sketches.Index())
        {
            Array.ForEach(sketch.BandKeys.ToArray(), key => buckets.Add((uint)key, i));
        }

        return placements.Where((page, i) => page.Value.DuplicateOf is not null || MayResembleAnother(i))
            .Select(page => page.Key);

        bool MayResembleAnother(int i) => sketches[i].BandKeys.ToArray().Select(key => buckets[(uint)key]).Any(
            bucket => bucket.Count > MostCompared || bucket.Any(j => j != i && sketcher.MayResemble(sketches[i], sketches[j])));
    }
}
