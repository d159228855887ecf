using System.Buffers;
using System.Text;
using Seine.Archiving;
using Seine.Disks;

namespace Seine.Warc;

/// <summary>Writes WARC 1.1 records, each with its id, date, length and SHA-256 digests.</summary>
/// <remarks>Threads may share a writer. A call that throws <see cref="ArgumentException"/> writes nothing.</remarks>
public sealed class WarcWriter : IDisposable
{
    private const int Compression = 6;
    private const string FieldsType = "application/warc-fields";

    private static readonly SearchValues<char> TokenCharacters =
        SearchValues.Create("!#$%&'*+-.^_`|~0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz");

    private static readonly string[] OwnFields =
    [
        "WARC-Type", "WARC-Record-ID", "WARC-Date", "WARC-Target-URI", "WARC-Block-Digest", "WARC-Payload-Digest",
        "Content-Type", "Content-Length",
    ];

    private readonly Lock gate = new();
    private readonly Stream stream;
    private readonly bool gzip;
    private readonly bool ownsStream;
    private bool isDisposed;

    /// <summary>Creates a file. One whose name ends with <c>.gz</c> is gzipped record by record.</summary>
    /// <param name="path">The new file's name.</param>
    /// <exception cref="IOException">The file exists already, or cannot be created.</exception>
    public WarcWriter(string path)
        : this(
            new FileStream(path, FileMode.CreateNew, FileAccess.Write),
            path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase)) => ownsStream = true;

    /// <summary>Writes to a stream, which stays open.</summary>
    /// <param name="stream">Where the records go.</param>
    /// <param name="gzip">Whether each record is a gzip member, as in a <c>.warc.gz</c> file.</param>
    public WarcWriter(Stream stream, bool gzip)
    {
        ArgumentNullException.ThrowIfNull(stream);
        this.stream = stream.CanWrite ? stream : throw new ArgumentException("The stream cannot be written.", nameof(stream));
        this.gzip = gzip;
    }

    /// <summary>Writes a <c>warcinfo</c> record, which describes those that follow, and returns its WARC-Record-ID.</summary>
    /// <param name="fields">Such as <c>software</c> and <c>operator</c>.</param>
    /// <param name="headers">More of the record's header.</param>
    public string WriteWarcinfo(IEnumerable<KeyValuePair<string, string>> fields, WarcHeaders? headers = null) =>
        Write("warcinfo", null, FieldsType, BlockOf(fields), null, headers);

    /// <summary>Writes a <c>request</c> record and returns its WARC-Record-ID.</summary>
    /// <param name="targetUri">The URL that was asked for.</param>
    /// <param name="message">The HTTP request as it was sent: its first line, headers, a blank line and any body.</param>
    /// <param name="headers">More of the record's header.</param>
    public string WriteRequest(string targetUri, ReadOnlyMemory<byte> message, WarcHeaders? headers = null) =>
        WriteHttp("request", "GET / HTTP/1.1", targetUri, message, headers);

    /// <summary>Writes a <c>response</c> record and returns its WARC-Record-ID.</summary>
    /// <param name="targetUri">The URL that answered.</param>
    /// <param name="message">The HTTP response as it arrived: its status line, headers, a blank line and any body.</param>
    /// <param name="headers">More of the record's header.</param>
    public string WriteResponse(string targetUri, ReadOnlyMemory<byte> message, WarcHeaders? headers = null) =>
        WriteHttp("response", "HTTP/1.1 200 OK", targetUri, message, headers);

    /// <summary>Writes a <c>resource</c> record, for content without its HTTP headers, and returns its WARC-Record-ID.</summary>
    /// <param name="targetUri">An absolute URI that names the content.</param>
    /// <param name="contentType">Its media type, such as <c>text/html</c>.</param>
    /// <param name="content">Its bytes.</param>
    /// <param name="headers">More of the record's header.</param>
    public string WriteResource(string targetUri, string contentType, ReadOnlyMemory<byte> content, WarcHeaders? headers = null)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(contentType);
        CheckField("Content-Type", contentType);
        return Write("resource", CheckUri(targetUri), contentType, content.Span, Sha256Digest.Of(content.Span), headers);
    }

    /// <summary>Writes a <c>metadata</c> record and returns its WARC-Record-ID.</summary>
    /// <param name="targetUri">The URI that it is about.</param>
    /// <param name="fields">Such as <c>via</c> and <c>outlink</c>. A name may repeat.</param>
    /// <param name="headers">More of the record's header.</param>
    public string WriteMetadata(
        string targetUri, IEnumerable<KeyValuePair<string, string>> fields, WarcHeaders? headers = null) =>
        Write("metadata", CheckUri(targetUri), FieldsType, BlockOf(fields), null, headers);

    /// <summary>Copies a record of any type, with its header and block unchanged.</summary>
    /// <param name="record">A record from a <see cref="WarcReader"/>.</param>
    /// <exception cref="InvalidDataException">The record <see cref="WarcRecord.IsOversize"/>.</exception>
    public void Write(WarcRecord record)
    {
        ArgumentNullException.ThrowIfNull(record);
        Append(record.Head.Span, record.Block.Span);
    }

    /// <summary>Flushes the records. A file that this writer created is synced to the disk and closed.</summary>
    /// <exception cref="SeineException">The disk reports that the file was not saved.</exception>
    public void Dispose()
    {
        lock (gate)
        {
            if (!isDisposed)
            {
                isDisposed = true;
                using var owned = ownsStream ? stream : null;
                stream.Flush();
                if (owned is FileStream file)
                {
                    Durable.Sync(file, file.Name);
                    Durable.SyncName(file.Name);
                }
            }
        }
    }

    private string WriteHttp(string type, string example, string targetUri, ReadOnlyMemory<byte> message, WarcHeaders? headers)
    {
        if (HttpMessage.Parse(message) is not { } http || (http.Status == 0) != (type == "request")
            || !(http.Head.Span.EndsWith("\n\r\n"u8) || http.Head.Span.EndsWith("\n\n"u8)))
        {
            throw new ArgumentException(
                $"This is not an HTTP {type}, which has a line such as '{example}', headers and a blank line. "
                + "For content alone, use WriteResource.", nameof(message));
        }

        var digest = Sha256Digest.Of(http.Payload.Span);
        return Write(type, CheckUri(targetUri), $"application/http;msgtype={type}", message.Span, digest, headers);
    }

    private string Write(
        string type, string? targetUri, string contentType, ReadOnlySpan<byte> block, byte[]? payloadDigest, WarcHeaders? headers)
    {
        // The caller's code runs here, before the thread's buffer is in use.
        var (id, fields) = (RecordBuilder.NewId(), headers?.Fields.ToArray() ?? []);
        var record = new RecordBuilder(type, id, headers?.Date ?? TimeProvider.System.GetUtcNow())
            .With("WARC-Target-URI"u8, targetUri)
            .With("WARC-Concurrent-To"u8, headers?.ConcurrentTo is { } other ? CheckId(other) : null)
            .With("WARC-Payload-Digest"u8, payloadDigest is null ? null : Sha256Digest.Label(payloadDigest));
        foreach (var (name, value) in fields)
        {
            CheckField(name, value);
            if (OwnFields.Contains(name, StringComparer.OrdinalIgnoreCase))
            {
                throw new ArgumentException($"The writer sets {name} itself. Leave it out of WarcHeaders.Fields.");
            }

            record.With(Encoding.ASCII.GetBytes(name), value);
        }

        Append(record.Finish(contentType, [], block), block);
        return $"<urn:uuid:{id}>";
    }

    private void Append(ReadOnlySpan<byte> head, ReadOnlySpan<byte> block)
    {
        var member = gzip ? GzipMember.Of(head, block, RecordBuilder.End, Compression) : null;
        lock (gate)
        {
            ObjectDisposedException.ThrowIf(isDisposed, this);
            if (member is not null)
            {
                stream.Write(member);
                return;
            }

            stream.Write(head);
            stream.Write(block);
            stream.Write(RecordBuilder.End);
        }
    }

    private static byte[] BlockOf(IEnumerable<KeyValuePair<string, string>> fields)
    {
        ArgumentNullException.ThrowIfNull(fields);
        var text = new StringBuilder();
        foreach (var (name, value) in fields)
        {
            CheckField(name, value);
            text.Append(name).Append(": ").Append(value).Append("\r\n");
        }

        return Encoding.UTF8.GetBytes(text.ToString());
    }

    private static void CheckField(string name, string value)
    {
        if (string.IsNullOrEmpty(name) || name.AsSpan().ContainsAnyExcept(TokenCharacters))
        {
            throw new ArgumentException($"'{name}' is not a field name. Write one with letters, digits and hyphens.");
        }

        if (value is null || value.Any(c => char.IsControl(c) && c != '\t'))
        {
            throw new ArgumentException($"The value of {name} must be one line of text.");
        }
    }

    private static string CheckUri(string targetUri)
    {
        ArgumentNullException.ThrowIfNull(targetUri);
        return IsUri(targetUri) ? targetUri : throw new ArgumentException(
            "The target must be an absolute URI without spaces, such as https://example.com/a%20b.", nameof(targetUri));
    }

    private static string CheckId(string id) => id is ['<', .. var uri, '>'] && IsUri(uri) ? id : throw new ArgumentException(
        "WarcHeaders.ConcurrentTo must be a WARC-Record-ID with its angle brackets, as the writer returns it.");

    private static bool IsUri(string text) =>
        text.IndexOf(':') is > 0 and var colon && Uri.CheckSchemeName(text[..colon])
        && !text.Any(c => c == ' ' || char.IsControl(c));
}
