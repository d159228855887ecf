using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Seine.Archiving;
using Seine.Fetching;
using Seine.Storage;
using Seine.Urls;

namespace Seine.Exporting;

/// <summary>
/// The CDXJ index of a crawl's WARC files: a line a capture, sorted by URL key and time. A 304 cannot be replayed.
/// </summary>
internal static partial class CdxIndex
{
    private static readonly Schema Sorter = new("index draft", 1, "CREATE TABLE lines(line BLOB)");

    public static void Write(Database catalog, Stream output)
    {
        // SQLite sorts on the disk, so a crawl of any size fits.
        var scratch = Directory.CreateTempSubdirectory("seine-");
        try
        {
            using var sorter = Database.OpenToWrite(Path.Combine(scratch.FullName, "index.db"), Sorter);
            using var transaction = sorter.Begin();
            foreach (var line in Lines(catalog))
            {
                sorter.Execute("INSERT INTO lines VALUES (?1)", line);
            }

            foreach (var row in sorter.Query("SELECT line FROM lines ORDER BY line"))
            {
                output.Write(row.Bytes(0));
            }
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }

    /// <summary>The sort-friendly form of a URL that replay tools look up, such as <c>com,example)/a?b=1</c>.</summary>
    public static string KeyOf(WebUrl url)
    {
        var host = string.Join(',', Www().Replace(url.Host, "").Split('.').Reverse());
        var query = url.Query is ['?', _, ..]
            ? "?" + string.Join('&', url.Query[1..].ToLowerInvariant().Split('&').Order(StringComparer.Ordinal))
            : "";
        return $"{host}{url.Authority[url.Host.Length..]}){url.Path.ToLowerInvariant()}{query}";
    }

    private static IEnumerable<byte[]> Lines(Database catalog) => catalog.Stream(
        """
        SELECT u.url, v.fetched_at, v.content_type, v.status, b.digest, v.warc_length, v.warc_offset, w.name,
          b.warc_id <> v.warc_id OR b.warc_offset <> v.warc_offset
        FROM visits v JOIN urls u ON u.id = v.url_id JOIN warc_files w ON w.id = v.warc_id
          LEFT JOIN payloads b ON b.id = v.payload_id
        WHERE v.status <> 304
        """,
        LineOf);

    private static byte[] LineOf(Row row)
    {
        var line = new MemoryStream();
        var time = row.Time(1).UtcDateTime.ToString("yyyyMMddHHmmssfff", CultureInfo.InvariantCulture);
        line.Write(Encoding.UTF8.GetBytes($"{KeyOf(WebUrl.FromHref(row.Text(0)))} {time} "));
        using var writer = new JsonLinesWriter(line);
        writer.Write(json =>
        {
            json.WriteString("url", row.Text(0));
            json.WriteString("mime", row.Bool(8) ? "warc/revisit" : Response.MediaTypeOf(row.TextOrNull(2)) ?? "unk");
            json.WriteString("status", row.Text(3));
            json.WriteString("digest", Sha256Digest.Label(row.IsNull(4) ? Sha256Digest.OfNothing : row.Bytes(4)));
            json.WriteNumber("length", row.Long(5));
            json.WriteNumber("offset", row.Long(6));
            json.WriteString("filename", row.Text(7));
        });
        return line.ToArray();
    }

    [GeneratedRegex(@"^www\d*\.")]
    private static partial Regex Www();
}
