using System.Text;
using Seine.Catalog;
using Seine.Crawling;
using Seine.Duplicates;
using Seine.Redis.Wire;
using Seine.Similarity.Fingerprints;
using StackExchange.Redis;

namespace Seine.Redis.Workers;

/// <summary>
/// Finds the pages that repeat another worker's. Redis maps the digest of each content to the first page that had it, with its
/// sketch, and bands of those sketches to digests. No text is at hand, so a near match is only an estimate until a merge.
/// </summary>
internal sealed class SharedDuplicates(CrawlStore store, CatalogWriter catalog, double threshold) : ICrawlHooks
{
    // Each band costs Redis an entry for each page. At the default threshold, eight find 91% of the pairs that lie right on it
    // and 99.8% of those at 0.9.
    private const int BandsKept = 8;
    private const int DigestLength = 14;

    private readonly Sketcher sketcher = new(threshold);
    private List<Content> pending = [];

    /// <summary>The pages of this run that repeat another worker's, and were no duplicates here.</summary>
    public long Count { get; private set; }

    public VisitWriter? Analyse(Capture capture) => !capture.IsGood ? null : visit =>
    {
        DuplicateRows.RemoveMatch(catalog.Database, visit.UrlId);
        if (capture.IsSuccess && Describe(visit, capture.Candidate.Url.Href) is { } content)
        {
            pending.Add(content);
        }
    };

    /// <summary>Looks up the pages that have come since the last call, and enters those that are new.</summary>
    public async Task MatchAsync()
    {
        var batch = Interlocked.Exchange(ref pending, []);
        var earlier = await OnMapAsync("putFirst", Map.Contents, batch, page => page.Digest, page => page.Entry);
        foreach (var (page, entry) in batch.Zip(earlier).Where(pair => !pair.Second.IsNull))
        {
            Note(page, Read((byte[])entry!));
        }

        List<Content> fresh = [.. batch.Where((page, i) => earlier[i].IsNull && page.Sketch is not null)];
        var matched = await MatchNearAsync(fresh);

        // A copy of a matched text goes to the same winner. Only winners are indexed, so matches never chain.
        await Task.WhenAll(
            OnMapAsync("put", Map.Contents, [.. matched], match => match.Key.Digest, match => match.Value.Entry),
            OnMapAsync(
                "putFirst", Map.Bands, BandsOf(fresh.Where(page => !matched.ContainsKey(page))), b => b.Key, b => b.Page.Digest));
    }

    private async Task<Dictionary<Content, Content>> MatchNearAsync(List<Content> fresh)
    {
        var bands = BandsOf(fresh);
        var found = await OnMapAsync("get", Map.Bands, bands, band => band.Key);
        var pairs = bands.Zip(found, (band, digest) => (band.Page, Digest: (RedisValue)digest))
            .Where(pair => !pair.Digest.IsNull).Distinct().ToList();
        var entries = await OnMapAsync("get", Map.Contents, pairs, pair => pair.Digest!);
        var matched = pairs.Zip(entries).Where(pair => !pair.Second.IsNull)
            .Select(pair => (pair.First.Page, Winner: Read((byte[])pair.Second!)))
            .Where(pair => pair.Page.Likeness(pair.Winner) >= threshold)
            .GroupBy(pair => pair.Page, pair => pair.Winner)
            .ToDictionary(winners => winners.Key, winners => winners.MaxBy(winners.Key.Likeness)!);
        matched.ToList().ForEach(match => Note(match.Key, match.Value));
        return matched;
    }

    private static List<(Content Page, byte[] Key)> BandsOf(IEnumerable<Content> pages) =>
    [
        .. from page in pages
           from key in page.Sketch!.BandKeys.ToArray().Take(BandsKept)
           select (page, BitConverter.GetBytes(key)),
    ];

    private Task<RedisResult[]> OnMapAsync<T>(
        string operation, Map map, List<T> items, Func<T, byte[]> key, Func<T, byte[]>? value = null) =>
        ScriptBatching.ScatterAsync(
            operation, items, item => store.MapsOf(key(item)),
            item => value is null ? [(int)map, key(item)] : [(int)map, key(item), value(item)]);

    private Content? Describe(StoredVisit visit, string url) =>
        DuplicateRows.SketchOf(catalog.Database, visit.TextId) is var (hash, stored)
        && sketcher.Restore(stored) is { IsEmpty: false } sketch
            ? new Content(url, sketch, hash[..DigestLength])
            : catalog.Database.First(
                "SELECT digest FROM payloads WHERE id = ?1",
                row => new Content(url, null, row.Bytes(0)[..DigestLength].ToArray()), visit.PayloadId);

    private Content Read(byte[] entry) => entry.IndexOf((byte)' ') is var space && space == entry.Length - 1
        ? new Content(Encoding.UTF8.GetString(entry, 0, space), null, [])
        : new Content(Encoding.UTF8.GetString(entry, 0, space), sketcher.Restore(entry.AsSpan(space + 1)), []);

    /// <summary>A winner in this folder is left to the folder's own groups, which are exact.</summary>
    private void Note(Content page, Content winner)
    {
        lock (catalog.Database.Gate)
        {
            var id = catalog.Urls.Intern(page.Url);
            var isNoted = DuplicateRows.AddMatch(catalog.Database, id, catalog.Urls.Intern(winner.Url), page.Likeness(winner));
            Count += isNoted && DuplicateRows.WinnerOf(catalog.Database, id) is null ? 1 : 0;
        }
    }

    /// <param name="Sketch">Null for a body with no words, which only its digest can match.</param>
    private sealed record Content(string Url, TextSketch? Sketch, byte[] Digest)
    {
        public byte[] Entry => [.. Encoding.UTF8.GetBytes(Url + " "), .. Sketch is null ? [] : Sketch.Bytes];

        public double Likeness(Content other) =>
            Sketch is null || other.Sketch is null ? 1 : Sketch.EstimateSimilarity(other.Sketch);
    }
}
