using Seine.Archiving;
using Seine.Storage;
using Seine.Warc;

namespace Seine.Catalog;

/// <summary>Reads each WARC file once, beside the visits that point into it, in the order of their offsets.</summary>
internal sealed class Verifier(
    FolderLayout folder, Database database, FolderSchema schema, Action<double>? progress, CancellationToken cancellation)
{
    private static readonly (string Fault, string Query)[] BrokenReferences =
    [
        ("its page points to no visit of its own",
            "pages x WHERE NOT EXISTS (SELECT 1 FROM visits WHERE id = x.visit_id AND url_id = x.url_id)"),
        ("its text is missing", "visits x WHERE text_id IS NOT NULL AND text_id NOT IN (SELECT id FROM texts)"),
        ("it answered, and has no record",
            "visits x WHERE status IS NOT NULL AND coalesce(warc_id, 0) NOT IN (SELECT id FROM warc_files)"),
        ("its payload is in no WARC file", "payloads x WHERE warc_id NOT IN (SELECT id FROM warc_files)"),
    ];

    private readonly Verification result = new();
    private long bytesDone;
    private long bytesInAll;

    public Verification Run()
    {
        using var snapshot = database.Snapshot();
        database.All("PRAGMA quick_check(20)", row => row.Text(0)).FindAll(line => line != "ok")
            .ForEach(line => result.Add($"crawl.db: {line}"));
        if (!result.IsSound)
        {
            return result;
        }

        CheckCatalog();
        var files = database.All("SELECT id, name, length FROM warc_files",
            row => (Id: row.Long(0), Name: row.Text(1), Length: row.Long(2)));
        bytesInAll = files.Sum(file => file.Length);
        using var visits = Expected("visits x LEFT JOIN payloads b ON b.id = x.payload_id", "x.status");
        using var payloads = Expected("payloads x JOIN payloads b ON b.id = x.id", "NULL");
        foreach (var (id, name, length) in files)
        {
            CheckFile(id, name, length, visits, payloads);
            bytesDone += length;
        }

        var committed = files.ToDictionary(file => file.Name, file => file.Length);
        result.UncommittedBytes = !Directory.Exists(folder.Warcs) ? 0 : new DirectoryInfo(folder.Warcs).GetFiles("*.warc.gz")
            .Sum(file => Math.Max(0, file.Length - committed.GetValueOrDefault(file.Name)));
        return result;
    }

    private void CheckCatalog()
    {
        foreach (var (fault, query) in BrokenReferences)
        {
            foreach (var row in database.Query($"SELECT (SELECT url FROM urls WHERE id = x.url_id) FROM {query}"))
            {
                result.Add($"crawl.db: {row.Text(0)}: {fault}");
            }
        }

        foreach (var fault in schema.Parts.SelectMany(part => part.Verify(database)))
        {
            result.Add($"crawl.db: {fault}");
        }

        foreach (var row in database.Query("SELECT id, hash, text FROM texts"))
        {
            cancellation.ThrowIfCancellationRequested();
            if (!row.Bytes(1).SequenceEqual(VisitLog.HashOf(row.Bytes(2))))
            {
                result.Add($"crawl.db: text {row.Long(0)} does not match its hash");
            }
        }
    }

    private void CheckFile(long id, string name, long length, Cursor visits, Cursor payloads)
    {
        var size = new FileInfo(folder.Warc(name)) is { Exists: true } info ? info.Length : (long?)null;
        if (!(size >= length))
        {
            result.Add(size is null ? $"{name} is missing" : $"{name} is cut short: it has {size:N0} of its {length:N0} bytes");
        }

        foreach (var record in size is null ? [] : Records(name, length))
        {
            result.Records++;
            Report(name, record.Offset, record.CheckDigests());
            var holdsPayload = Match(payloads, id, name, record);
            if (holdsPayload && record.Type != "response")
            {
                Report(name, record.Offset, "the catalog expects a payload here");
            }

            if (Match(visits, id, name, record))
            {
                result.Visits++;
            }
            else if (record.Type is "response" or "revisit" && !holdsPayload)
            {
                Report(name, record.Offset, $"the record of {record.TargetUri} is not in the catalog");
            }
        }

        ReportMissing(visits, id, name, long.MaxValue);
        ReportMissing(payloads, id, name, long.MaxValue);
    }

    private IEnumerable<WarcRecord> Records(string name, long committed)
    {
        result.Files++;
        using var file = folder.OpenWarc(name);
        using var reader = new WarcReader(file);
        for (long end = 0; end < committed;)
        {
            cancellation.ThrowIfCancellationRequested();
            progress?.Invoke((double)(bytesDone + end) / bytesInAll);
            WarcRecord? record;
            try
            {
                record = reader.Read();
            }
            catch (WarcDamageException damage)
            {
                end = damage.Offset;
                result.Add($"{name}: {damage.Message}");
                continue;
            }

            if (record is null || record.Offset >= committed)
            {
                yield break;
            }

            end = record.Offset + record.Length;
            yield return record;
        }
    }

    /// <summary>Checks the row that points to a record, and returns whether there is one.</summary>
    private bool Match(Cursor rows, long fileId, string name, WarcRecord record)
    {
        ReportMissing(rows, fileId, name, record.Offset);
        if (rows.TakeBefore(fileId, record.Offset + 1) is not { } row)
        {
            return false;
        }

        var fault = row.Url != record.TargetUri ? $"it is the record of {record.TargetUri}"
            : row.Status is not null && !record.IsOversize && row.Status != record.Http?.Status
                ? "its status differs from the catalog's"
            : row.Digest != record.Field("WARC-Payload-Digest") ? "its payload digest differs from the catalog's"
            : null;
        Report(name, record.Offset, fault is null ? null : $"the catalog expects {row.Url}, but {fault}");
        return true;
    }

    private void ReportMissing(Cursor rows, long fileId, string name, long before)
    {
        while (rows.TakeBefore(fileId, before) is { } row)
        {
            Report(name, row.Offset, row.FileId == fileId && row.Status is not null ? $"the record of {row.Url} is missing"
                : row.FileId == fileId ? $"the payload of {row.Url} is missing" : null);
        }
    }

    private void Report(string name, long offset, string? fault)
    {
        if (fault is not null)
        {
            result.Add($"{name} at byte {offset}: {fault}");
        }
    }

    private Cursor Expected(string tables, string status) => new(database.Stream(
        $"""
        SELECT x.warc_id, x.warc_offset, u.url, {status}, b.digest FROM {tables} LEFT JOIN urls u ON u.id = x.url_id
        WHERE x.warc_id IS NOT NULL ORDER BY 1, 2
        """,
        row => new Expectation(
            row.Long(0), row.Long(1), row.Text(2), row.IntOrNull(3),
            Sha256Digest.Label(row.IsNull(4) ? Sha256Digest.OfNothing : row.Bytes(4)))));

    private sealed record Expectation(long FileId, long Offset, string Url, int? Status, string Digest);

    private sealed class Cursor(IEnumerable<Expectation> rows) : IDisposable
    {
        private readonly IEnumerator<Expectation> source = rows.GetEnumerator();
        private Expectation? next;

        public Expectation? TakeBefore(long fileId, long offset)
        {
            next ??= source.MoveNext() ? source.Current : null;
            return next is not null && (next.FileId, next.Offset).CompareTo((fileId, offset)) < 0
                ? Interlocked.Exchange(ref next, null)
                : null;
        }

        public void Dispose() => source.Dispose();
    }
}
