using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Cryptography.X509Certificates;
using System.Text;

namespace Seine.Fetching;

/// <summary>
/// One keep-alive connection to an origin, used by one request at a time. Each has a handler of its own: a shared one sets no
/// bound on idle sockets across hosts, and does not tell a request which socket it got.
/// </summary>
internal sealed class Connection : IDisposable
{
    private readonly HttpMessageInvoker invoker;
    private readonly Dialer dialer;
    private readonly string host;
    private readonly bool publicOnly;
    private string? certificateProblem;

    public Connection(FetchRequest request, FetchOptions options, Dialer dialer, Watchdog watchdog)
    {
        var url = request.Url;
        (Origin, host, publicOnly, this.dialer, Watchdog) = (KeyOf(request), url.Host, request.PublicOnly, dialer, watchdog);
        var handler = new SocketsHttpHandler
        {
            AllowAutoRedirect = false,
            UseCookies = false,
            UseProxy = dialer.Proxy is not null,
            Proxy = dialer.Proxy?.For(url),
            ActivityHeadersPropagator = null,
            MaxResponseDrainSize = 0,
#pragma warning disable CA2262 // The value is meant in kibibytes.
            MaxResponseHeadersLength = HeadRecorder.MaxKibibytes,
#pragma warning restore CA2262
            RequestHeaderEncodingSelector = (_, _) => Encoding.UTF8,
            ConnectCallback = ConnectAsync,
            PlaintextStreamFilter = (context, _) => ValueTask.FromResult(
                context.InitialRequestMessage.Method == HttpMethod.Connect
                    ? context.PlaintextStream
                    : new WireStream(context.PlaintextStream, Recorder, Watchdog)),
        };
        if (url.Scheme == "https" || dialer.Proxy is not null)
        {
            // A certificate must not be able to send us to a URL of its choice, past the guard and the proxy.
            handler.SslOptions.CertificateChainPolicy =
                new X509ChainPolicy { DisableCertificateDownloads = true, RevocationMode = X509RevocationMode.NoCheck };
            handler.SslOptions.RemoteCertificateValidationCallback =
                (_, _, chain, errors) => options.Insecure || (certificateProblem = ProblemOf(chain, errors)) is null;
        }

        invoker = new HttpMessageInvoker(handler);
    }

    public string Origin { get; }

    public HeadRecorder Recorder { get; } = new();

    public Watchdog Watchdog { get; }

    /// <summary>The server's address; null behind a proxy.</summary>
    public IPAddress? Address { get; private set; }

    /// <summary>How many responses the present socket has carried to their end.</summary>
    public int Served { get; set; }

    /// <summary>The origin, marked so that a request held to public addresses never gets another's socket.</summary>
    public static string KeyOf(FetchRequest request) => request.PublicOnly ? $"public {request.Url.Origin}" : request.Url.Origin;

    public Task<HttpResponseMessage> SendAsync(HttpRequestMessage request) => invoker.SendAsync(request, Watchdog.Token);

    public FetchFailure Explain(Exception error) => Watchdog.Verdict ?? (certificateProblem is { } problem
        ? new(FailureKind.Certificate, $"the TLS certificate {problem}; --insecure accepts it anyway")
        : FetchFailure.Of(error, Recorder.HasAnswer));

    public void Dispose()
    {
        Watchdog.Dispose();
        Watchdog.Abort();
        invoker.Dispose();
    }

    private async ValueTask<Stream> ConnectAsync(SocketsHttpConnectionContext context, CancellationToken handlerGaveUp)
    {
        // When a server hangs up without a word, the handler would send the request again, up to three times and at once.
        if (Recorder.HasSent)
        {
            throw new FetchException(FetchFailure.Unanswered);
        }

        var socket = await dialer.ConnectAsync(host, context.DnsEndPoint.Port, publicOnly, Watchdog.Token);
        Watchdog.Heard();
        Served = 0;
        Address = dialer.Proxy is null ? ((IPEndPoint)socket.RemoteEndPoint!).Address : null;
        return dialer.Throttle is { } throttle
            ? new ThrottledStream(socket, throttle, Watchdog)
            : new NetworkStream(socket, ownsSocket: true);
    }

    private static string? ProblemOf(X509Chain? chain, SslPolicyErrors errors)
    {
        var faults = chain?.ChainStatus.Aggregate(X509ChainStatusFlags.NoError, (all, one) => all | one.Status) ?? default;
        return errors == SslPolicyErrors.None ? null
            : errors.HasFlag(SslPolicyErrors.RemoteCertificateNameMismatch) ? "is for another host name"
            : faults.HasFlag(X509ChainStatusFlags.NotTimeValid) ? "has expired or is not valid yet"
            : faults.HasFlag(X509ChainStatusFlags.UntrustedRoot) ? "is self-signed or from an authority that is not trusted"
            : faults.HasFlag(X509ChainStatusFlags.PartialChain) ? "is from an unknown authority, or its chain is incomplete"
            : "is not valid";
    }
}
