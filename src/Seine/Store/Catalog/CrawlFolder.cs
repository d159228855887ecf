using Seine.Storage;
using Seine.Warc;

namespace Seine.Catalog;

/// <summary>
/// Reads a crawl folder, beside a running crawl if there is one, and changes nothing in it. One thread uses it at a time.
/// </summary>
public sealed partial class CrawlFolder : IDisposable
{
    private readonly RecentCache<long, string> linkTargets = new(100_000);

    /// <exception cref="InputException">The folder holds no crawl, or one of a newer format.</exception>
    internal CrawlFolder(FolderLayout layout, FolderSchema schema)
    {
        layout.RequireCrawl();
        (Layout, Schema, Database) = (layout, schema, Database.OpenToRead(layout.Catalog, CatalogTables.Format));
    }

    internal FolderSchema Schema { get; }

    internal FolderLayout Layout { get; }

    internal Database Database { get; }

    /// <summary>Counts, rates and errors.</summary>
    public CrawlStatus Status() =>
        new(Database, Schema, Layout.Root, FolderLock.IsHeld(Layout)) { IsPaused = ControlTables.IsPaused(Layout) };

    /// <summary>The URLs that the crawl was started from, over all its runs.</summary>
    public IEnumerable<string> Seeds() =>
        Database.Stream("SELECT u.url FROM seeds s JOIN urls u ON u.id = s.url_id", row => row.Text(0));

    /// <summary>The pages, in the order in which their URLs were found, read as they are enumerated.</summary>
    public IEnumerable<Page> Pages(PageFilter? filter = null) => Schema.Pages.All(Database, filter ?? new PageFilter());

    /// <summary>The page at a URL, or null if that was never tried.</summary>
    public Page? Find(string url) => Schema.Pages.Find(Database, new Explainer(Database).Find(url)?.Id);

    /// <summary>Why a URL was or was not fetched.</summary>
    public Explanation Explain(string url) => new Explainer(Database).Explain(url, Schema);

    /// <summary>The links on a page of this folder, each target once.</summary>
    public IReadOnlyList<PageLink> Links(Page page)
    {
        var links = Database.First("SELECT links FROM visits WHERE id = ?1", row => StoredLink.Unpack(row.Bytes(0)), page.VisitId)
            ?? [];
        return [.. links.DistinctBy(link => link.UrlId).Select(link =>
            new PageLink(page.Url, TargetOf(link.UrlId), link.Kind.ToString().ToLowerInvariant(), link.NoFollow))];
    }

    /// <summary>A page's body from the archive, with any content encoding undone.</summary>
    /// <exception cref="SeineException">Its record is missing or damaged.</exception>
    public ReadOnlyMemory<byte> Body(Page page)
    {
        var (name, offset) = Database.First(
            """
            SELECT w.name, b.warc_offset FROM visits v JOIN payloads b ON b.id = v.payload_id
              JOIN warc_files w ON w.id = b.warc_id
            WHERE v.id = ?1
            """,
            row => (row.TextOrNull(0), row.Long(1)), page.VisitId);
        return name is null ? default : RecordAt(name, offset).Http?.Body ?? default;
    }

    /// <summary>The status line and headers that a page came with, from the archive. Empty if nothing answered.</summary>
    /// <exception cref="SeineException">Its record is missing or damaged.</exception>
    public ReadOnlyMemory<byte> Head(Page page)
    {
        var (name, offset) = Database.First(
            "SELECT w.name, v.warc_offset FROM visits v JOIN warc_files w ON w.id = v.warc_id WHERE v.id = ?1",
            row => (row.TextOrNull(0), row.Long(1)), page.VisitId);
        return name is null ? default : RecordAt(name, offset).Http?.Head ?? default;
    }

    /// <summary>The HTML, in UTF-8, that a browser made of a page. Null unless it was rendered.</summary>
    /// <exception cref="SeineException">Its record is missing or damaged.</exception>
    public ReadOnlyMemory<byte>? RenderedBody(Page page)
    {
        var (name, offset) = Database.First(
            "SELECT w.name, v.dom_offset FROM visits v JOIN warc_files w ON w.id = v.warc_id WHERE v.id = ?1 AND v.dom_offset",
            row => (row.TextOrNull(0), row.Long(1)), page.VisitId);
        return name is null ? default(ReadOnlyMemory<byte>?) : RecordAt(name, offset).Block;
    }

    /// <summary>Checks every digest, and the catalog against the WARC files.</summary>
    /// <param name="progress">Is told the share that is done, from 0 to 1.</param>
    public Verification Verify(Action<double>? progress = null, CancellationToken cancellation = default) =>
        new Verifier(Layout, Database, Schema, progress, cancellation).Run();

    /// <inheritdoc/>
    public void Dispose() => Database.Dispose();

    internal FileStream OpenWarc(string name) => File.Exists(Layout.Warc(name))
        ? Layout.OpenWarc(name)
        : throw new SeineException($"{Layout.Warc(name)} is missing. Put it back; CrawlFolder.Verify lists all that is wrong.");

    private WarcRecord RecordAt(string name, long offset)
    {
        using var file = OpenWarc(name);
        file.Position = offset;
        using var reader = new WarcReader(file);
        return reader.Read()
            ?? throw new SeineException($"{file.Name} is cut short. CrawlFolder.Verify lists all that is wrong.");
    }

    private string TargetOf(long urlId)
    {
        if (!linkTargets.TryGet(urlId, out var url))
        {
            linkTargets.Set(urlId, url = new UrlIds(Database).UrlOf(urlId));
        }

        return url;
    }
}
