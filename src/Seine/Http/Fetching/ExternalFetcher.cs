using System.Net.Sockets;
using System.Text;
using Seine.Urls;
using Seine.Warc;

namespace Seine.Fetching;

/// <summary>
/// Fetches through a program's own function, which makes the connections. Seine's headers, cookies, limits and decoding still
/// apply. As behind a proxy, no name is looked up, so the address guard judges only what needs no DNS.
/// </summary>
internal sealed class ExternalFetcher : IFetcher
{
    private static readonly Reconstruction Heads = new(null, "the heads, from the messages of a program's own fetcher");

    private static readonly Reconstruction Redirect =
        new(null, "the whole response, for one or more redirects that a program's own fetcher followed");

    private readonly Func<HttpRequestMessage, CancellationToken, Task<HttpResponseMessage>> send;
    private readonly FetchOptions options;
    private readonly TimeProvider time;
    private readonly ResolveRules rules;
    private readonly AddressGuard guard;
    private readonly RequestComposer composer;
    private readonly ResponseReceiver receiver;

    /// <exception cref="InputException">A setting, a credential or the cookie file cannot be used.</exception>
    public ExternalFetcher(
        Func<HttpRequestMessage, CancellationToken, Task<HttpResponseMessage>> send, FetchOptions options,
        Credentials credentials, TimeProvider time)
    {
        options.Validate();
        (this.send, this.options, this.time, rules) = (send, options, time, new ResolveRules(options.Resolve));
        guard = new AddressGuard(options.AllowPrivate, rules.Addresses);
        composer = new RequestComposer(options, credentials, time);
        receiver = new ResponseReceiver(options, composer, time);
    }

    public void AddSeed(WebUrl seed, bool withCredentials = true)
    {
        guard.AddSeed(seed.Host);
        if (withCredentials)
        {
            composer.AddSeed(seed);
        }
    }

    public ValueTask<Resolution> ResolveAsync(WebUrl url, CancellationToken cancellation, bool publicOnly = false)
    {
        var (addresses, failure) = rules.WithoutDns(url.Host) switch
        {
            { } known => publicOnly ? AddressGuard.AdmitPublic(known) : guard.Admit(url.Host, known),
            null when publicOnly => new HostAddresses([], new(
                FailureKind.PrivateAddress, "a program's own fetcher cannot be held to public addresses")),
            null => new HostAddresses([]),
        };
        return new(new Resolution(addresses.FirstOrDefault(), failure));
    }

    public async Task<FetchResult> FetchAsync(FetchRequest request, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var startedAt = time.GetUtcNow();
        if (await ResolveAsync(request.Url, cancellation, request.PublicOnly) is { Failure: { } refusal })
        {
            return new FetchResult(startedAt, TimeSpan.Zero, null, refusal);
        }

        using var timer = new RequestTimer(options, time);
        using var link = cancellation.Register(timer.Abort);
        timer.Start();
        try
        {
            var response = await ExchangeAsync(request, timer);
            return new FetchResult(startedAt, timer.Elapsed, response, null);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            cancellation.ThrowIfCancellationRequested();
            return new FetchResult(startedAt, timer.Elapsed, null, timer.Verdict ?? Explain(error));
        }
    }

    public ValueTask DisposeAsync() => ValueTask.CompletedTask;

    private static FetchFailure Explain(Exception error) => error is FetchException known ? known.Failure : new(
        error switch
        {
            HttpRequestException { StatusCode: null } failed => KindOf(failed.HttpRequestError, failed.InnerException),
            HttpIOException failed => KindOf(failed.HttpRequestError, failed.InnerException),
            TimeoutException or OperationCanceledException { InnerException: TimeoutException } => FailureKind.Timeout,
            SocketException or IOException { InnerException: SocketException } => FailureKind.Connection,
            _ => FailureKind.HookFailed,
        },
        $"the program's fetcher threw {error.GetType().Name}: {error.Message.ReplaceLineEndings(" ")}");

    private static FailureKind KindOf(HttpRequestError error, Exception? cause) => error switch
    {
        HttpRequestError.NameResolutionError =>
            cause is SocketException { SocketErrorCode: SocketError.HostNotFound } ? FailureKind.UnknownHost : FailureKind.Dns,
        HttpRequestError.SecureConnectionError when cause is not IOException => FailureKind.Tls,
        HttpRequestError.ProxyTunnelError => FailureKind.Proxy,
        HttpRequestError.ResponseEnded => FailureKind.Truncated,
        HttpRequestError.ConfigurationLimitExceeded => FailureKind.TooLarge,
        HttpRequestError.InvalidResponse or HttpRequestError.VersionNegotiationError => FailureKind.Protocol,
        _ => FailureKind.Connection,
    };

    /// <summary>Where the function ended up, if that is not the URL that it was asked for.</summary>
    private static WebUrl? RedirectOf(WebUrl asked, HttpResponseMessage answer) =>
        answer.RequestMessage?.RequestUri is { IsAbsoluteUri: true } reached
        && WebUrl.TryParse(reached.AbsoluteUri, null, out var target) && target != asked

        // Uri respells some escapes, in a function that only copies the URL.
        && !(Uri.TryCreate(asked.Href, UriKind.Absolute, out var respelt) && respelt.AbsoluteUri == reached.AbsoluteUri)
            ? target
            : null;

    private async Task<Response> ExchangeAsync(FetchRequest request, RequestTimer timer)
    {
        var head = composer.Compose(request);
        using var message = ClientMessages.ToRequest(request.Url, head, isLatin1: false);
        using var answer = await SendAsync(message, timer.Token)
            ?? throw new FetchException(FailureKind.HookFailed, "the program's fetcher returned no response");
        timer.Heard();
        if (RedirectOf(request.Url, answer) is { } target)
        {
            // The target is then requested under its own URL, if the scope and robots.txt allow it.
            var moved = Encoding.UTF8.GetBytes($"HTTP/1.1 302 Found\r\nLocation: {target.Href}\r\nContent-Length: 0\r\n\r\n");
            var redirect = new IncomingResponse(head.Write(forProxy: false), 302, new MessageHead(moved), Stream.Null, 0);
            return await receiver.ReceiveAsync(request, redirect with { Reconstruction = Redirect }, timer);
        }

        // This ends a read that does not heed its token.
        using var abort = timer.Token.Register(answer.Dispose);
        var incoming = await ClientMessages.ToIncomingAsync(head, answer, isLatin1: false, timer.Token);
        return await receiver.ReceiveAsync(request, incoming with { Reconstruction = Heads }, timer);
    }

    /// <summary>Keeps the time limits even if the function blocks or does not heed its token.</summary>
    private async Task<HttpResponseMessage?> SendAsync(HttpRequestMessage message, CancellationToken cancellation)
    {
        var sending = Task.Run(() => send(message, cancellation), cancellation);
        try
        {
            return await sending.WaitAsync(cancellation);
        }
        catch (OperationCanceledException)
        {
            _ = sending.ContinueWith(
                late => (late.Exception is null && !late.IsCanceled ? late.Result : null)?.Dispose(), TaskScheduler.Default);
            throw;
        }
    }
}
