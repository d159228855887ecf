using Seine.Archiving;
using Seine.Catalog;
using Seine.Frontier;
using Seine.Parsing;
using Seine.Storage;
using Seine.Urls;
using Seine.Warc;

namespace Seine.Merging;

/// <param name="Links">By the ids of the folder that they come from.</param>
/// <param name="IsRevisit">Its payload stands in an earlier record.</param>
internal sealed record StoredCapture(long VisitId, long UrlId, Capture Capture, List<StoredLink> Links, bool IsRevisit);

/// <summary>
/// Turns a folder's visits back into what the crawl handed to its catalog, in the order in which they were stored.
/// </summary>
internal sealed class StoredCaptures(MergeSource source) : IDisposable
{
    private const string Select = """
        SELECT v.id, v.url_id, u.url, v.role, coalesce(p.depth, 0), r.url, v.fetched_at, v.elapsed, v.error, v.error_detail,
          t.url, v.links, v.title, v.description, v.language, v.published, v.canonical, v.noindex, x.text, v.fields,
          v.status, v.content_type, v.address, v.etag, v.last_modified, v.sets_cookie,
          w.name, v.warc_offset, v.dom_offset, b.digest, b.length, b.warc_id <> v.warc_id OR b.warc_offset <> v.warc_offset
        FROM visits v CROSS JOIN urls u ON u.id = v.url_id LEFT JOIN pages p ON p.url_id = v.url_id
          LEFT JOIN urls r ON r.id = p.referrer_id LEFT JOIN urls t ON t.id = v.redirect_id LEFT JOIN texts x ON x.id = v.text_id
          LEFT JOIN warc_files w ON w.id = v.warc_id LEFT JOIN payloads b ON b.id = v.payload_id AND v.status <> 304
        ORDER BY v.id
        """;

    private FileStream? file;

    public IEnumerable<StoredCapture> All() => source.Database.Stream(Select, Read);

    public void Dispose() => file?.Dispose();

    private StoredCapture Read(Row row)
    {
        var url = WebUrl.FromHref(row.Text(2));
        var candidate = new Candidate(url, row.Int(4)) { Role = (UrlRole)row.Int(3), Referrer = row.TextOrNull(5) };
        var capture = new Capture(candidate, row.Time(6), row.Duration(7))
        {
            Error = row.IsNull(8) ? null : new Reason(row.Text(8), row.Text(9)),
            RedirectTo = row.IsNull(10) ? null : WebUrl.FromHref(row.Text(10)),
            Content = new ParsedPage
            {
                BaseUrl = url,
                Title = row.TextOrNull(12),
                Description = row.TextOrNull(13),
                Language = row.TextOrNull(14),
                Published = row.TimeOrNull(15),
                Canonical = row.TextOrNull(16),
                NoIndex = row.Bool(17),
                Text = row.Text(18),
                Fields = FieldsJson.Read(row.TextOrNull(19)),
            },
            Answer = row.IsNull(20) ? null : new CapturedResponse(row.Int(20), ReadExchange(row))
            {
                ContentType = row.TextOrNull(21),
                Address = row.TextOrNull(22),
                ETag = row.TextOrNull(23),
                LastModified = row.TextOrNull(24),
                SetsCookie = row.Bool(25),
            },
        };
        return new StoredCapture(row.Long(0), row.Long(1), capture, StoredLink.Unpack(row.Bytes(11)), row.Bool(31));
    }

    /// <summary>A visit's records lie together: the response or revisit, the request, and the DOM if there is one.</summary>
    private Exchange ReadExchange(Row row)
    {
        var (name, url) = (row.Text(26), row.Text(2));
        try
        {
            if (file is null || Path.GetFileName(file.Name) != name)
            {
                file?.Dispose();
                file = source.Layout.OpenWarc(name);
            }

            file.Position = row.Long(27);
            using var reader = new WarcReader(file);
            WarcRecord Next() => reader.Read() is { } record && record.TargetUri == url ? record : throw Damaged(name, url);
            var (response, request, dom) = (Next(), Next(), row.IsNull(28) ? null : Next());
            return new Exchange(url, row.Time(6), row.TextOrNull(22), response.Http?.Head.ToArray() ?? throw Damaged(name, url))
            {
                RecordId = Guid.Parse(response.Field("WARC-Record-ID").AsSpan()["<urn:uuid:".Length..^1]),
                PayloadDigest = row.IsNull(29) ? Sha256Digest.OfNothing : row.Bytes(29).ToArray(),
                PayloadLength = row.Int(30),
                Reconstruction = Exchange.ReconstructionOf(response),
                Response = BytesOf(response),
                Request = BytesOf(request),
                Conversion = dom is null ? null : BytesOf(dom),
            };
        }
        catch (Exception e) when (e is WarcDamageException or FileNotFoundException or DirectoryNotFoundException)
        {
            throw Damaged(name, url);
        }
    }

    private byte[] BytesOf(WarcRecord record)
    {
        var bytes = new byte[record.Length];
        RandomAccess.Read(file!.SafeFileHandle, bytes, record.Offset);
        return bytes;
    }

    private SeineException Damaged(string name, string url) => new(
        $"The record of {url} in {source.Layout.Warc(name)} is missing or damaged. CrawlFolder.Verify tells more.");
}
