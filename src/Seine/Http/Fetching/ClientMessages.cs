using System.Text;
using System.Text.Unicode;
using Seine.Urls;
using Seine.Warc;

namespace Seine.Fetching;

/// <summary>Says that a record's heads are not the bytes that crossed the wire.</summary>
/// <param name="Protocol">The value of <c>WARC-Protocol</c>, if the protocol is known.</param>
/// <param name="Note">What the heads were made from.</param>
internal sealed record Reconstruction(string? Protocol, string Note);

/// <summary>Translates to and from the messages of .NET's HTTP client. Heads are written as HTTP/1.1, as WARC wants.</summary>
internal static class ClientMessages
{
    /// <param name="isLatin1">The client was told to write each character of a header as one byte.</param>
    public static HttpRequestMessage ToRequest(WebUrl url, RequestHead head, bool isLatin1)
    {
        // Uri refuses some hosts that browsers accept.
        var message = Uri.TryCreate(url.Origin, UriKind.Absolute, out _)
            ? new HttpRequestMessage(HttpMethod.Get, url.ToUri())
            : throw new FetchException(FailureKind.Protocol, $".NET's HTTP client does not accept the host name {url.Host}");
        foreach (var (name, text) in head.Fields)
        {
            var value = isLatin1 ? Encoding.Latin1.GetString(HeaderText.Encode(text)) : text;
            if (name != "Host" && !message.Headers.TryAddWithoutValidation(name, value))
            {
                (message.Content ??= new ByteArrayContent([])).Headers.TryAddWithoutValidation(name, value);
            }
        }

        return message;
    }

    /// <param name="isLatin1">The client was told to read each byte of a header as one character.</param>
    public static async ValueTask<IncomingResponse> ToIncomingAsync(
        RequestHead sent, HttpResponseMessage message, bool isLatin1, CancellationToken cancellation)
    {
        var status = (int)message.StatusCode;
        var head = new MemoryStream();
        head.Write(Encoding.Latin1.GetBytes($"HTTP/1.1 {status} {OneLine(message.ReasonPhrase ?? "")}\r\n"));
        foreach (var (name, values) in message.Headers.NonValidated.Concat(message.Content.Headers.NonValidated))
        {
            foreach (var value in values)
            {
                var line = $"{name}: {OneLine(value)}\r\n";
                head.Write((isLatin1 || WasLatin1(name, line) ? Encoding.Latin1 : Encoding.UTF8).GetBytes(line));
            }
        }

        head.Write("\r\n"u8);
        if (head.Length > ResponseStream.MaxHeadKibibytes << 10)
        {
            throw new FetchException(ResponseStream.HeadTooLarge);
        }

        var hasBody = status is not (204 or 304);
        return new IncomingResponse(
            sent.Write(forProxy: false), status, new MessageHead(head.ToArray()),
            hasBody ? await message.Content.ReadAsStreamAsync(cancellation) : Stream.Null,
            !hasBody ? 0 : message.Headers.TransferEncodingChunked == true ? null : message.Content.Headers.ContentLength);
    }

    /// <summary>By default the client reads Location as UTF-8, and other headers as Latin-1.</summary>
    private static bool WasLatin1(string name, string line) => !line.AsSpan().ContainsAnyExceptInRange('\0', '\u00ff')
        && (name != "Location" || Utf8.IsValid(Encoding.Latin1.GetBytes(line)));

    private static string OneLine(string text) => text.Replace('\r', ' ').Replace('\n', ' ');
}
