using System.Collections.Concurrent;
using System.IO.Compression;
using Seine.Catalog;
using Seine.Crawling;
using Seine.Frontier;
using Seine.Redis.Frontier;
using Seine.Redis.Wire;
using Seine.Urls;

namespace Seine.Redis.Workers;

/// <summary>
/// Keeps each page's links in Redis, for a crawl with a limit of depth. Whoever finds a shorter path to a page must offer its
/// links again, and the worker that fetched it may be gone.
/// </summary>
internal sealed class SharedLinks(CrawlStore store) : ICrawlHooks
{
    private ConcurrentQueue<(byte[] Key, byte[] Links)> unsent = [];

    public VisitWriter? Analyse(Capture capture)
    {
        // Nothing is nearer than a seed.
        if (capture.Candidate.Depth == 0 || capture.Links.Count == 0)
        {
            return null;
        }

        var entry = (KeyOf(capture.Candidate), Pack([.. capture.Links.Where(link => link.Refusal is null)]));
        return _ => unsent.Enqueue(entry);
    }

    /// <summary>Must end before the pages are acknowledged.</summary>
    public Task FlushAsync() => unsent.IsEmpty ? Task.CompletedTask : ScriptBatching.ScatterAsync(
        "put", [.. Interlocked.Exchange(ref unsent, [])], page => store.MapsOf(page.Key),
        page => [(int)Map.Links, page.Key, page.Links]);

    public async ValueTask<List<Outlink>> FindAsync(Candidate page) =>
        (byte[]?)await store.MapsOf(KeyOf(page)).CallAsync("get", (int)Map.Links, KeyOf(page)) is { } packed
            ? Unpack(packed)
            : [];

    private static byte[] Pack(IReadOnlyList<Outlink> links)
    {
        var packed = new MemoryStream();
        using (var writer = new BinaryWriter(new BufferedStream(new DeflateStream(packed, CompressionLevel.Fastest))))
        {
            writer.Write(links.Count);
            foreach (var link in links)
            {
                writer.Write(link.Url.Href);
                writer.Write((byte)link.Kind);
                writer.Write(link.NoFollow);
            }
        }

        return packed.ToArray();
    }

    private static List<Outlink> Unpack(byte[] packed)
    {
        using var reader = new BinaryReader(
            new BufferedStream(new DeflateStream(new MemoryStream(packed), CompressionMode.Decompress)));
        Outlink Next() => new(WebUrl.FromHref(reader.ReadString()), (OutlinkKind)reader.ReadByte(), reader.ReadBoolean());
        return [.. Enumerable.Range(0, reader.ReadInt32()).Select(_ => Next())];
    }

    private byte[] KeyOf(Candidate page) => UrlCodec.KeyOf(page.Url.Href, store.Id);
}
