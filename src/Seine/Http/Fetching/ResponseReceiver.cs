using System.Net;
using System.Text;
using System.Text.RegularExpressions;
using Seine.Warc;

namespace Seine.Fetching;

/// <summary>A response whose head has come, and whose body is still to be read.</summary>
/// <param name="Sent">The request's head, as the server got it.</param>
/// <param name="Content">The body less any chunking. It throws <see cref="IOException"/> if it is cut.</param>
internal readonly record struct IncomingResponse(MessageHead Sent, int Status, MessageHead Head, Stream Content, long? Length)
{
    public IPAddress? Address { get; init; }

    public Reconstruction? Reconstruction { get; init; }
}

/// <summary>Reads a response within the limits and makes it fit for the archive, whatever carried it.</summary>
internal sealed partial class ResponseReceiver(FetchOptions options, RequestComposer composer, TimeProvider time)
{
    /// <exception cref="FetchException">It is unwanted, too large, cut off or wrongly encoded.</exception>
    public async ValueTask<Response> ReceiveAsync(FetchRequest request, IncomingResponse incoming, RequestTimer timer)
    {
        var (status, head) = (incoming.Status, incoming.Head);
        var setsCookie = composer.StoreCookies(request, head);
        Screen(request, status, head);
        var body = new ResponseBody();
        try
        {
            await body.ReadAsync(
                incoming.Content, incoming.Length, head.Values("Content-Encoding"), request.TruncateAt ?? (int)options.MaxSize,
                mayTruncate: request.TruncateAt is not null, timer);

            // A redirect says all in its head, and a browser does not read the rest.
            var missing = status is 301 or 302 or 303 or 307 or 308 && head["Location"] is not null ? null : body.Shortfall;
            if (missing is not null && (!request.AcceptsPartial || body.Decoded.IsEmpty))
            {
                throw new FetchException(missing.Failure);
            }

            if (RefusesLongHead(status, body.Decoded.Span) && composer.SendFewerCookies(request, incoming.Sent))
            {
                throw new FetchException(FailureKind.Connection, "the server refused the size of its own cookies");
            }

            var secrets = composer.SecretNames(request);
            var reframed = body.IsTruncated || body.EndedEarly || body.Payload.Length > incoming.Length
                || head["Transfer-Encoding"] is not null;
            var sent = ArchivedHead.Of(incoming.Sent, secrets, reframed: false);
            return new Response(status, sent, ArchivedHead.Of(head, secrets, reframed), body, time.GetUtcNow())
            {
                Address = incoming.Address,
                SetsCookie = setsCookie,
                Incomplete = missing?.Detail,
                Reconstruction = incoming.Reconstruction,
            };
        }
        catch
        {
            body.Dispose();
            throw;
        }
    }

    /// <summary>Servers that predate status 431 say it in their built-in error pages.</summary>
    private static bool RefusesLongHead(int status, ReadOnlySpan<byte> body) => status is 431 or 494
        || (status is 400 or 413 && body.Length < 8_192 && LongHead().IsMatch(Encoding.Latin1.GetString(body)));

    [GeneratedRegex(@"(header|cookie)[\w ]{0,30}(too (large|long|big)|exceeds)", RegexOptions.IgnoreCase)]
    private static partial Regex LongHead();

    /// <summary>Refuses a response on its head alone.</summary>
    private static void Screen(FetchRequest request, int status, MessageHead head)
    {
        if (status < 200)
        {
            throw new FetchException(FetchFailure.NotHttp);
        }

        if (status < 300 && request.WantsMediaType is { } wants && Response.MediaTypeOf(head["Content-Type"]) is var type
            && !wants(type))
        {
            var printable = type is { Length: < 100 } && type.Split('/').All(HeaderField.IsName);
            throw new FetchException(FailureKind.MediaType, $"its media type{(printable ? $", {type}," : "")} is not wanted");
        }
    }
}
