using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Text;
using Seine.Warc;

namespace Seine.Fetching;

/// <summary>One keep-alive connection to an origin, used by one request at a time. Its first request opens it.</summary>
internal sealed class Connection(string origin, Dialer dialer, TlsConnector tls, RequestTimer timer) : IDisposable
{
    private const int MaxLoginRounds = 8;

    /// <summary>After longer, a router on the way may have forgotten the connection without telling either end.</summary>
    private static readonly TimeSpan LongestIdle = TimeSpan.FromMinutes(1);

    private Socket? socket;
    private Stream? wire;
    private ResponseStream? answer;
    private Http2Channel? http2;
    private ProxyAuthenticator? login;

    /// <summary>The server's address; null behind a proxy.</summary>
    private IPAddress? address;

    public string Origin => origin;

    public RequestTimer Timer => timer;

    /// <summary>What the origin chose in the TLS handshake, which may be nothing. Null if there has been none.</summary>
    public SslApplicationProtocol? Protocol { get; private set; }

    /// <summary>How many responses it has carried to their end.</summary>
    public int Served { get; set; }

    public bool HasIdledTooLong => timer.Silence > LongestIdle;

    /// <summary>Between requests of HTTP/1.1 there is nothing to read, unless the server has hung up or is out of step.</summary>
    public bool IsSpent => socket is null || HasIdledTooLong || timer.Token.IsCancellationRequested
        || (http2 is null && socket.Poll(0, SelectMode.SelectRead));

    public bool CanCarryAnother => (http2 is not null || answer is { LeavesConnectionUsable: true })
        && timer is { Verdict: null, Token.IsCancellationRequested: false };

    /// <summary>The origin, marked so that a request held to public addresses never gets another's socket.</summary>
    public static string KeyOf(FetchRequest request) => request.PublicOnly ? $"public {request.Url.Origin}" : request.Url.Origin;

    public async ValueTask OpenAsync(FetchRequest request, bool offersHttp2)
    {
        var url = request.Url;
        wire = await DialAsync(request);
        if (dialer.Proxy is { } proxy)
        {
            login = proxy is { IsSocks: false, Login: var (user, password) } ? new(proxy, user, password) : null;
            await (proxy.IsSocks ? new SocksTunnel(wire, proxy, timer).OpenAsync(url)
                : proxy.Forwards(url) ? Task.CompletedTask
                : TunnelAsync(request));
        }

        if (url.Scheme == "https")
        {
            var secure = await tls.SecureAsync(wire, url.Host, url.Port, offersHttp2, request, timer.Token);
            timer.Heard();
            (wire, Protocol) = (secure, secure.NegotiatedApplicationProtocol);
            http2 = Protocol == SslApplicationProtocol.Http2 ? new Http2Channel(secure) : null;
        }
    }

    /// <summary>Sends the request, and reads the head of its response. The caller disposes the content.</summary>
    public async ValueTask<IncomingResponse> SendAsync(FetchRequest request, RequestHead fields)
    {
        if (http2 is not null)
        {
            var incoming = await http2.SendAsync(request.Url, fields, timer.Token);
            timer.Heard();
            return incoming with { Address = address };
        }

        // The archive holds the request as the server gets it.
        var sent = fields.Write(forProxy: false);
        var head = await (dialer.Proxy?.Forwards(request.Url) == true ? ForwardAsync(request, fields) : AskAsync(sent.Bytes));
        return new IncomingResponse(sent, answer!.Status, head, answer, answer.BodyLength) { Address = address };
    }

    public FetchFailure Explain(Exception error) => timer.Verdict ?? error switch
    {
        FetchException { Failure.Kind: FailureKind.Protocol } when Served > 0 && answer?.Status == 0 => FetchFailure.OutOfStep,
        FetchException known => known.Failure,
        SocketException or IOException or ObjectDisposedException or OperationCanceledException =>
            answer is { HasBegun: true } ? FetchFailure.Truncated : FetchFailure.Unanswered,
        _ => FetchFailure.NotHttp,
    };

    public void Dispose()
    {
        timer.Dispose();
        http2?.Dispose();
        HangUp();
    }

    private void HangUp()
    {
        answer?.Dispose();
        login?.Reset();
        wire?.Dispose();
        socket?.Dispose();
    }

    /// <summary>Connects to the origin, or to the proxy.</summary>
    private async ValueTask<Stream> DialAsync(FetchRequest request)
    {
        var (url, proxy) = (request.Url, dialer.Proxy);
        socket = await dialer.ConnectAsync(url.Host, proxy?.Port ?? url.Port, request.PublicOnly, timer.Token);
        timer.Heard();
        address = proxy is null ? ((IPEndPoint)socket.RemoteEndPoint!).Address : null;
        var plain = dialer.Throttle is { } throttle ? new ThrottledStream(socket, throttle, timer) : new NetworkStream(socket);
        try
        {
            return proxy is { IsSecure: true }
                ? await tls.SecureAsync(plain, proxy.Host, proxy.Port, offersHttp2: false, forRequest: null, timer.Token)
                : plain;
        }
        catch (FetchException error)
        {
            throw new FetchException(
                FailureKind.Proxy, $"could not connect to the proxy {proxy!.Host}:{proxy.Port}: {error.Message}");
        }
    }

    private async ValueTask<MessageHead> AskAsync(ReadOnlyMemory<byte> request)
    {
        answer?.Dispose();
        answer = null;
        await (wire ?? throw new InvalidOperationException("The connection is not open.")).WriteAsync(request, timer.Token);
        answer = new ResponseStream(wire, timer);
        return await answer.ReadHeadAsync();
    }

    private ValueTask<MessageHead> ForwardAsync(FetchRequest request, RequestHead fields) =>
        AskProxyAsync(request, "GET", request.Url.Href, proof => fields.Write(forProxy: true, proof).Bytes);

    /// <summary>Nothing follows the answer's head until we speak, so its buffer holds none of the host's bytes.</summary>
    private async Task TunnelAsync(FetchRequest request)
    {
        var target = $"{request.Url.Host}:{request.Url.Port}";
        try
        {
            await AskProxyAsync(request, "CONNECT", target, proof => Encoding.UTF8.GetBytes(
                $"CONNECT {target} HTTP/1.1\r\nHost: {target}\r\n" +
                (proof is null ? "\r\n" : $"Proxy-Authorization: {proof}\r\n\r\n")));
        }
        catch (Exception error) when (error is IOException or FetchException { Failure.Kind: not FailureKind.Proxy })
        {
            throw new FetchException(FetchFailure.ProxyRefused);
        }

        var status = answer!.Status;
        answer.Dispose();
        answer = status is >= 200 and < 300 ? null
            : throw new FetchException(FetchFailure.BehindProxy(request.Url, $"it answered {status}"));
    }

    /// <summary>Asks again for as long as the proxy's 407 can be answered. The host sees none of the refused requests.</summary>
    private async ValueTask<MessageHead> AskProxyAsync(
        FetchRequest request, string method, string target, Func<string?, ReadOnlyMemory<byte>> write)
    {
        for (var round = 1; ; round++)
        {
            var head = await AskAsync(write(login?.Authorize(method, target)));
            if (answer!.Status != 407)
            {
                login?.Succeeded();
                return head;
            }

            var mayGoOn = login is not null && round < MaxLoginRounds;
            if ((mayGoOn ? login!.Challenge(head.Values("Proxy-Authenticate")) : FetchFailure.ProxyLogin) is { } failure)
            {
                throw new FetchException(failure);
            }

            if (!await answer.SkipBodyAsync())
            {
                HangUp();
                wire = await DialAsync(request);
            }
        }
    }
}
