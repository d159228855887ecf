using System.IO.Compression;
using System.Security.Cryptography;
using System.Text.Json;
using Seine.Catalog;
using Seine.Units;

namespace Seine.Exporting;

/// <summary>A WACZ 1.1.1 package: the committed part of every WARC file, an index of them, and a list of pages.</summary>
internal sealed class WaczExport(CrawlFolder crawl, CancellationToken cancellation)
{
    private readonly List<(string Path, string Hash, long Bytes)> resources = [];

    public void Write(IEnumerable<Page> pages, Stream output)
    {
        using var zip = new ZipArchive(output, ZipArchiveMode.Create, leaveOpen: true);
        var files = crawl.Database.All("SELECT name, length FROM warc_files", row => (row.Text(0), row.Long(1)));
        foreach (var (name, length) in files)
        {
            Add(zip, $"archive/{Path.GetFileName(name)}", entry => Copy(name, length, entry));
        }

        Add(zip, "indexes/index.cdxj", entry => CdxIndex.Write(crawl.Database, entry));
        Add(zip, "pages/pages.jsonl", entry => ListPages(pages, entry));
        AddJson(zip, "datapackage.json", Describe);
        AddJson(zip, "datapackage-digest.json", json =>
        {
            json.WriteString("path", resources[^1].Path);
            json.WriteString("hash", resources[^1].Hash);
        });
    }

    // Entries are stored as they are, so that a replay tool can read any range of them.
    private void Add(ZipArchive zip, string path, Action<Stream> write)
    {
        using var entry = zip.CreateEntry(path, CompressionLevel.NoCompression).Open();
        using var sha = SHA256.Create();
        using (var hashing = new CryptoStream(entry, sha, CryptoStreamMode.Write, leaveOpen: true))
        {
            write(hashing);
        }

        resources.Add((path, $"sha256:{Convert.ToHexStringLower(sha.Hash ?? [])}", entry.Position));
    }

    private void AddJson(ZipArchive zip, string path, Action<Utf8JsonWriter> write) => Add(zip, path, entry =>
    {
        using var lines = new JsonLinesWriter(entry);
        lines.Write(write);
    });

    private void Copy(string name, long length, Stream entry)
    {
        using var file = crawl.OpenWarc(name);
        var buffer = new byte[1 << 16];
        for (var left = length; left > 0; left -= buffer.Length)
        {
            cancellation.ThrowIfCancellationRequested();
            var part = buffer.AsSpan(0, (int)Math.Min(left, buffer.Length));
            file.ReadExactly(part);
            entry.Write(part);
        }
    }

    private static void ListPages(IEnumerable<Page> pages, Stream entry)
    {
        using var lines = new JsonLinesWriter(entry);
        lines.Write(json =>
        {
            json.WriteString("format", "json-pages-1.0");
            json.WriteString("id", "pages");
            json.WriteString("title", "All Pages");
        });
        foreach (var page in pages)
        {
            lines.Write(json =>
            {
                json.WriteString("id", $"{page.VisitId}");
                json.WriteString("url", page.Url);
                json.WriteString("ts", Times.Rfc3339(page.FetchedAt));
                json.WriteString("title", page.Title ?? page.Url);
            });
        }
    }

    private void Describe(Utf8JsonWriter json)
    {
        json.WriteString("profile", "data-package");
        json.WriteString("wacz_version", "1.1.1");
        json.WriteString("software", $"Seine {typeof(WaczExport).Assembly.GetName().Version?.ToString(3)}");
        json.WriteString("created", Times.Rfc3339(RunLog.Last(crawl.Database)?.SavedAt ?? DateTimeOffset.UnixEpoch));
        json.WriteObjects("resources", resources, resource =>
        {
            json.WriteString("name", Path.GetFileName(resource.Path));
            json.WriteString("path", resource.Path);
            json.WriteString("hash", resource.Hash);
            json.WriteNumber("bytes", resource.Bytes);
        });
    }
}
