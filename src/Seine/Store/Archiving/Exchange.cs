using System.Diagnostics.CodeAnalysis;
using Seine.Fetching;
using Seine.Warc;

namespace Seine.Archiving;

/// <summary>
/// A request and its response as WARC records. They are compressed on the worker's thread, before anyone knows whether the
/// payload is new; if it is not, a small revisit record takes the response's place.
/// </summary>
internal sealed class Exchange
{
    public const string DomType = "text/html; charset=utf-8";

    private const string HttpResponse = "application/http;msgtype=response";
    private const string Profiles = "http://netpreserve.org/warc/1.1/revisits/";

    private readonly string url;
    private readonly DateTimeOffset date;
    private readonly string? address;
    private readonly byte[] responseHead;

    /// <summary>For records that are archived already.</summary>
    public Exchange(string url, DateTimeOffset date, string? address, byte[] responseHead) =>
        (this.url, this.date, this.address, this.responseHead) = (url, date, address, responseHead);

    [SetsRequiredMembers]
    public Exchange(string url, DateTimeOffset date, Response response, byte[]? dom, int compression)
        : this(url, date, response.Address?.ToString(), response.ResponseHead.ToArray())
    {
        var payload = response.Payload.Span;
        (PayloadDigest, PayloadLength) = (Sha256Digest.Of(payload), payload.Length);
        Reconstruction = response.Reconstruction;
        Response = Describe("response")
            .With("WARC-Truncated"u8, response.TruncationCause)
            .Build(HttpResponse, responseHead, payload, IsCompressed(response) ? 0 : compression);
        Request = Begin("request", RecordBuilder.NewId())
            .With("WARC-Concurrent-To"u8, RecordId)
            .Build("application/http;msgtype=request", response.RequestHead.Span, [], compression);
        Conversion = dom is null ? null : new RecordBuilder("conversion", RecordBuilder.NewId(), date)
            .With("WARC-Target-URI"u8, url)
            .With("WARC-Refers-To"u8, RecordId)
            .Build(DomType, [], dom, compression);
    }

    public Guid RecordId { get; init; } = RecordBuilder.NewId();

    public required byte[] PayloadDigest { get; init; }

    public int PayloadLength { get; init; }

    public Reconstruction? Reconstruction { get; init; }

    public required byte[] Response { get; init; }

    public required byte[] Request { get; init; }

    /// <summary>The DOM that a browser made of the response, if it was rendered.</summary>
    public byte[]? Conversion { get; init; }

    /// <summary>The response's headers alone, pointing to the record that holds the same payload.</summary>
    /// <param name="notModified">For a 304, the digest of the payload that it confirms.</param>
    public byte[] Revisit(Guid originalId, string originalUrl, DateTimeOffset originalDate, byte[]? notModified) =>
        Describe("revisit", notModified)
        .With("WARC-Profile"u8, Profiles + (notModified is null ? "identical-payload-digest" : "server-not-modified"))
        .With("WARC-Refers-To"u8, originalId)
        .With("WARC-Refers-To-Target-URI"u8, originalUrl)
        .With("WARC-Refers-To-Date"u8, originalDate)
        .Build(HttpResponse, responseHead, [], compression: 1);

    /// <summary>What an archived record says of how its heads were made.</summary>
    public static Reconstruction? ReconstructionOf(WarcRecord record) =>
        record.Field("Seine-Reconstructed") is { } note ? new(record.Field("WARC-Protocol"), note) : null;

    private RecordBuilder Begin(string type, Guid id) => new RecordBuilder(type, id, date)
        .With("WARC-Target-URI"u8, url)
        .With("WARC-Protocol"u8, Reconstruction?.Protocol)
        .With("Seine-Reconstructed"u8, Reconstruction?.Note);

    private RecordBuilder Describe(string type, byte[]? digest = null) => Begin(type, RecordId)
        .With("WARC-IP-Address"u8, address)
        .With("WARC-Payload-Digest"u8, Sha256Digest.Label(digest ?? PayloadDigest));

    // Deflating what is compressed already costs time and makes it larger.
    private static bool IsCompressed(Response response) =>
        response.Payload.Length < response.Body.Length
        || response.MediaType is "image/jpeg" or "image/png" or "image/gif" or "image/webp" or "image/avif" or "font/woff2"
            or "application/zip" or "application/gzip" or "audio/mpeg" or ['v', 'i', 'd', 'e', 'o', '/', ..];
}
