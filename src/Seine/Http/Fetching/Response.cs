using System.Globalization;
using System.Net;
using System.Net.Http.Headers;
using System.Text.Unicode;
using Seine.Warc;

namespace Seine.Fetching;

/// <summary>A response with no secret in its heads. Its payload and body are rented until it is disposed.</summary>
internal sealed class Response(int status, MessageHead request, MessageHead head, ResponseBody body, DateTimeOffset receivedAt)
    : IDisposable
{
    public int Status => status;

    /// <summary>The server's address; null behind a proxy.</summary>
    public IPAddress? Address { get; init; }

    /// <summary>Whether it changed the cookie jar, so that asking again may give another answer.</summary>
    public bool SetsCookie { get; init; }

    public string? ContentType { get; } = head["Content-Type"];

    /// <summary>The content type in lower case, without its parameters.</summary>
    public string? MediaType => MediaTypeOf(ContentType);

    /// <summary>Bytes that are not UTF-8 are percent-encoded, so that the server gets the same bytes back.</summary>
    public string? Location
    {
        get
        {
            for (var fields = new FieldReader(head.Bytes.Span); fields.Next();)
            {
                if (fields.Is("Location"))
                {
                    return Utf8.IsValid(fields.Value)
                        ? fields.Text
                        : string.Concat(fields.Text.Select(letter => letter < 128 ? $"{letter}" : $"%{(int)letter:X2}"));
                }
            }

            return null;
        }
    }

    /// <summary>The wait that the server asks for. A date is read against the server's own clock.</summary>
    public TimeSpan? RetryAfter => Header("Retry-After") switch
    {
        null => null,
        var text when double.TryParse(text, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var seconds) =>
            seconds >= 0 ? TimeSpan.FromSeconds(Math.Min(seconds, int.MaxValue)) : null,
        var text => DateOf(text) - (DateOf(Header("Date")) ?? receivedAt) is { } wait
            ? TimeSpan.FromTicks(Math.Max(wait.Ticks, 0))
            : null,
    };

    public ReadOnlyMemory<byte> RequestHead => request.Bytes;

    /// <summary>Followed by <see cref="Payload"/>, this is a valid HTTP message.</summary>
    public ReadOnlyMemory<byte> ResponseHead => head.Bytes;

    /// <summary>The body as it was sent, less any chunking.</summary>
    public ReadOnlyMemory<byte> Payload => body.Payload;

    /// <summary>The payload with its content codings undone.</summary>
    public ReadOnlyMemory<byte> Body => body.Decoded;

    /// <summary>Whether the body was cut at <see cref="FetchRequest.TruncateAt"/>.</summary>
    public bool IsTruncated => body.IsTruncated;

    /// <summary>Why the body may lack its end, for the user. Only under <see cref="FetchRequest.AcceptsPartial"/>.</summary>
    public string? Incomplete { get; init; }

    /// <summary>The value of <c>WARC-Truncated</c>, or null if the payload is whole.</summary>
    public string? TruncationCause => body.IsTruncated ? "length" : body.Shortfall?.Cause;

    /// <summary>Null if the heads are the bytes that crossed the wire.</summary>
    public Reconstruction? Reconstruction { get; init; }

    public string? Header(string name) => head[name];

    public IReadOnlyList<string> Headers(string name) => head.Values(name);

    public void Dispose() => body.Dispose();

    public static string? MediaTypeOf(string? contentType) =>
        contentType?.Split([';', ','], 2)[0].Trim() is { Length: > 0 } type ? type.ToLowerInvariant() : null;

    private static DateTimeOffset? DateOf(string? text) =>
        RetryConditionHeaderValue.TryParse(text, out var parsed) ? parsed.Date : null;
}
