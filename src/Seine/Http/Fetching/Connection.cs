using System.Net;
using System.Net.Sockets;

namespace Seine.Fetching;

/// <summary>One keep-alive connection to an origin, used by one request at a time. Its first request opens it.</summary>
internal sealed class Connection(string origin, RequestTimer watchdog) : IDisposable
{
    /// <summary>After longer, a router on the way may have forgotten the connection without telling either end.</summary>
    private static readonly TimeSpan LongestIdle = TimeSpan.FromMinutes(1);

    private Socket? socket;
    private Stream? wire;
    private ResponseStream? answer;

    public string Origin => origin;

    public RequestTimer Watchdog => watchdog;

    /// <summary>The server's address; null behind a proxy.</summary>
    public IPAddress? Address { get; private set; }

    /// <summary>How many responses it has carried to their end.</summary>
    public int Served { get; set; }

    public bool HasIdledTooLong => watchdog.Silence > LongestIdle;

    /// <summary>Between requests there is nothing to read, unless the server has hung up or is out of step.</summary>
    public bool IsSpent => socket is null || HasIdledTooLong || socket.Poll(0, SelectMode.SelectRead);

    public bool CanCarryAnother =>
        answer is { LeavesConnectionUsable: true } && watchdog is { Verdict: null, Token.IsCancellationRequested: false };

    /// <summary>The origin, marked so that a request held to public addresses never gets another's socket.</summary>
    public static string KeyOf(FetchRequest request) => request.PublicOnly ? $"public {request.Url.Origin}" : request.Url.Origin;

    public async ValueTask OpenAsync(FetchRequest request, Dialer dialer, bool insecure)
    {
        var (url, proxy) = (request.Url, dialer.Proxy);
        socket = await dialer.ConnectAsync(url.Host, proxy?.Port ?? url.Port, request.PublicOnly, watchdog.Token);
        watchdog.Heard();
        Address = proxy is null ? ((IPEndPoint)socket.RemoteEndPoint!).Address : null;
        wire = dialer.Throttle is { } throttle ? new ThrottledStream(socket, throttle, watchdog) : new NetworkStream(socket);
        if (proxy is not null)
        {
            wire = proxy.IsSecure ? await Tls.SecureAsync(wire, proxy.Host, insecure, watchdog.Token) : wire;
            await (proxy.Forwards(url) ? Task.CompletedTask : new Tunnel(wire, proxy, watchdog).OpenAsync(url));
        }

        wire = url.Scheme == "https" ? await Tls.SecureAsync(wire, url.Host, insecure, watchdog.Token) : wire;
    }

    /// <summary>The caller disposes the answer.</summary>
    public async ValueTask<ResponseStream> SendAsync(ReadOnlyMemory<byte> request)
    {
        answer = null;
        await (wire ?? throw new InvalidOperationException("The connection is not open.")).WriteAsync(request, watchdog.Token);
        return answer = new ResponseStream(wire, watchdog);
    }

    public FetchFailure Explain(Exception error) => watchdog.Verdict ?? error switch
    {
        FetchException { Failure.Kind: FailureKind.Protocol } when Served > 0 && answer?.Status == 0 => FetchFailure.OutOfStep,
        FetchException known => known.Failure,
        SocketException or IOException or ObjectDisposedException or OperationCanceledException =>
            answer is { HasBegun: true } ? FetchFailure.Truncated : FetchFailure.Unanswered,
        _ => FetchFailure.NotHttp,
    };

    public void Dispose()
    {
        watchdog.Dispose();
        wire?.Dispose();
        socket?.Dispose();
    }
}
