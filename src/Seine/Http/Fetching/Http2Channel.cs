using System.Net;
using System.Text;
using Seine.Urls;

namespace Seine.Fetching;

/// <summary>
/// HTTP/2 from .NET's client, over one connection that we have opened and secured. It carries one request at a time, so the
/// guard, the proxy, the throttle and the time limits apply as they do to HTTP/1.1.
/// </summary>
internal sealed class Http2Channel : IDisposable
{
    private static readonly Reconstruction Heads = new("h2", "the heads, from the fields of HTTP/2");

    private readonly HttpMessageInvoker client;
    private Stream? unused;
    private HttpResponseMessage? answer;

    public Http2Channel(TlsStream wire)
    {
        unused = wire;
        client = new HttpMessageInvoker(new SocketsHttpHandler
        {
            AllowAutoRedirect = false,
            UseCookies = false,
            UseProxy = false,
            ActivityHeadersPropagator = null,
#pragma warning disable CA2262 // It is in kibibytes, as it should be.
            MaxResponseHeadersLength = ResponseStream.MaxHeadKibibytes,
#pragma warning restore CA2262
            RequestHeaderEncodingSelector = (_, _) => Encoding.Latin1,
            ResponseHeaderEncodingSelector = (_, _) => Encoding.Latin1,

            // The client asks for another connection only for a request that the server has not taken.
            ConnectCallback = (_, _) => new(Interlocked.Exchange(ref unused, null) ?? throw new FetchException(Closed)),
        });
    }

    /// <summary>The server had closed the connection, and did not process the request.</summary>
    public static FetchFailure Closed { get; } = new(FailureKind.Connection, "the HTTP/2 connection closed before any answer");

    public async ValueTask<IncomingResponse> SendAsync(WebUrl url, RequestHead head, CancellationToken cancellation)
    {
        answer?.Dispose();
        using var message = ClientMessages.ToRequest(url, head, isLatin1: true);
        (message.Version, message.VersionPolicy) = (HttpVersion.Version20, HttpVersionPolicy.RequestVersionExact);
        try
        {
            answer = await client.SendAsync(message, cancellation);
        }
        catch (HttpRequestException error)
        {
            throw new FetchException(error.GetBaseException() switch
            {
                FetchException known => known.Failure,
                HttpRequestException { HttpRequestError: HttpRequestError.ConfigurationLimitExceeded } =>
                    ResponseStream.HeadTooLarge,
                HttpProtocolException refusal =>
                    new(FailureKind.Connection, $"the server ended the request with HTTP/2 error {refusal.ErrorCode}"),
                _ => error.HttpRequestError == HttpRequestError.InvalidResponse ? FetchFailure.NotHttp : FetchFailure.Unanswered,
            });
        }

        return await ClientMessages.ToIncomingAsync(head, answer, isLatin1: true, cancellation) with { Reconstruction = Heads };
    }

    public void Dispose()
    {
        answer?.Dispose();
        client.Dispose();
    }
}
