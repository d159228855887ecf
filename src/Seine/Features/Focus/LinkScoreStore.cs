using System.Runtime.InteropServices;
using Seine.Storage;

namespace Seine.Focus;

/// <summary>The evidence for a URL that a topic crawl has not fetched yet.</summary>
/// <param name="Parents">The last few pages that link to it.</param>
/// <param name="OffTopicHops">The off-topic pages since the last relevant one, on its best path.</param>
internal sealed record ScoredLink(long UrlId, int Inlinks, long[] Parents, ushort[] Features, int OffTopicHops, double FromWords)
{
    public bool IsOpen { get; init; } = true;

    public double FromParents { get; init; }

    public double Learnt { get; init; }

    public double Expected => FromParents + FromWords;

    public double Score => Expected + Learnt;
}

/// <summary>A fetched page as a source of links.</summary>
/// <param name="Yield">The summed relevance of the pages that it links to and that have been tried.</param>
internal readonly record struct LinkSource(double Relevance, double Yield = 0, int Tried = 0)
{
    private const double RelevanceCountsAs = 1;

    /// <summary>
    /// What its next link is likely to be worth: at first its own relevance, and then ever more what its links gave.
    /// </summary>
    public double Promise => (RelevanceCountsAs * Relevance + Yield) / (RelevanceCountsAs + Tried);
}

/// <summary>Keeps a topic crawl's scored links (the table <c>leads</c>) and their sources in the catalog.</summary>
internal sealed class LinkScoreStore(Database database)
{
    private const string Select =
        "SELECT url_id, inlinks, parents, features, barren, from_words, is_open, from_parents, learnt FROM leads";

    private readonly RecentCache<long, LinkSource> sources = new(100_000);
    private long sweptTo;

    public ScoredLink? Find(long urlId) => database.First(Select + " WHERE url_id = ?1 AND barren IS NOT NULL", Read, urlId);

    public List<ScoredLink> Best(int count) => database.All(Select + " WHERE is_open ORDER BY score DESC LIMIT ?1", Read, count);

    /// <summary>The next open links, round and round.</summary>
    public List<ScoredLink> Sweep(int count)
    {
        var links = database.All(Select + " WHERE is_open AND url_id > ?1 ORDER BY url_id LIMIT ?2", Read, sweptTo, count);
        sweptTo = links.Count == count ? links[^1].UrlId : 0;
        return links;
    }

    public void Save(ScoredLink scored) => database.Execute(
        "INSERT OR REPLACE INTO leads VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9, ?10)",
        scored.UrlId, scored.Score, scored.Inlinks, scored.IsOpen, scored.OffTopicHops, scored.FromParents, scored.FromWords,
        scored.Learnt,
        MemoryMarshal.AsBytes(scored.Parents.AsSpan()).ToArray(), MemoryMarshal.AsBytes(scored.Features.AsSpan()).ToArray());

    public LinkSource SourceAt(long urlId)
    {
        if (!sources.TryGet(urlId, out var source))
        {
            source = database.First(
                "SELECT relevance, yield, tried FROM relevance WHERE url_id = ?1",
                row => new LinkSource(row.Double(0), row.Double(1), row.Int(2)), urlId);
            sources.Set(urlId, source);
        }

        return source;
    }

    public void Save(long urlId, LinkSource source)
    {
        sources.Set(urlId, source);
        database.Execute(
            "INSERT OR REPLACE INTO relevance VALUES (?1, ?2, ?3, ?4)", urlId, source.Relevance, source.Yield, source.Tried);
    }

    private static ScoredLink Read(Row row) => new(
        row.Long(0), row.Int(1), MemoryMarshal.Cast<byte, long>(row.Bytes(2)).ToArray(),
        MemoryMarshal.Cast<byte, ushort>(row.Bytes(3)).ToArray(), row.Int(4), row.Double(5))
    {
        IsOpen = row.Bool(6),
        FromParents = row.Double(7),
        Learnt = row.Double(8),
    };
}
