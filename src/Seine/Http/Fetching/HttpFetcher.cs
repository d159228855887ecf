using System.Net.Security;
using System.Security.Cryptography.X509Certificates;
using Seine.Storage;
using Seine.Urls;

namespace Seine.Fetching;

/// <summary>
/// Fetches over HTTP/1.1, whose heads can be archived as they crossed the wire. HTTP/2 is offered only to an origin that has
/// turned HTTP/1.1 down.
/// </summary>
internal sealed class HttpFetcher : IFetcher
{
    private readonly IdleConnections idle = new(OpenFiles.ForIdleConnections);
    private readonly RecentCache<string, bool> withoutKeepAlive = new(4096);
    private readonly RecentCache<string, bool> needsHttp2 = new(4096);
    private readonly CancellationTokenSource closed = new();
    private readonly FetchOptions options;
    private readonly TimeProvider time;
    private readonly Dialer dialer;
    private readonly TlsConnector tls;
    private readonly RequestComposer composer;
    private readonly ResponseReceiver receiver;

    /// <param name="resolver">Stands in for the machine's resolver.</param>
    /// <param name="roots">Stands in for the system's trusted authorities.</param>
    /// <exception cref="InputException">A setting, a credential or the cookie file cannot be used.</exception>
    public HttpFetcher(
        FetchOptions options, Credentials credentials, TimeProvider time, IResolver? resolver = null,
        ReadThrottle? throttle = null, X509Certificate2Collection? roots = null)
    {
        options.Validate();
        (this.options, this.time) = (options, time);
        var dns = new DnsCache(resolver ?? MachineResolver.OfThisMachine(time), time, closed.Token);
        dialer = new Dialer(options, ProxyRoute.Of(options, credentials.ProxyAuth), dns, time) { Throttle = throttle };
        tls = new TlsConnector(options.Insecure ? null : new CertificateCheck(new IssuerCache(this, time), roots));
        composer = new RequestComposer(options, credentials, time);
        receiver = new ResponseReceiver(options, composer, time);
    }

    /// <summary>The protocols that an attempt will use.</summary>
    private enum Offer
    {
        Http1,
        Http2,
        Both,
    }

    public void AddSeed(WebUrl seed, bool withCredentials = true)
    {
        dialer.Guard.AddSeed(seed.Host);
        if (withCredentials)
        {
            composer.AddSeed(seed);
        }
    }

    public async ValueTask<Resolution> ResolveAsync(WebUrl url, CancellationToken cancellation, bool publicOnly = false)
    {
        var (addresses, failure) = await dialer.ResolveAsync(url.Host, publicOnly, cancellation);
        return new Resolution(addresses.FirstOrDefault(), failure);
    }

    public async Task<FetchResult> FetchAsync(FetchRequest request, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var key = Connection.KeyOf(request);
        while (idle.Take(key) is { } kept)
        {
            var reused = await AttemptAsync(request, kept, Offer.Both, cancellation);
            if (reused.Failure != Http2Channel.Closed)
            {
                return reused;
            }
        }

        var (connection, known) = (NewConnection(key), NeedsHttp2(request.Url));
        var result = await AttemptAsync(request, connection, known == true ? Offer.Both : Offer.Http1, cancellation);
        return known is null && Http2Signs.TurnedDownHttp1(connection.Protocol, result)
            ? await TryHttp2Async(request, result, cancellation)
            : result;
    }

    public ValueTask DisposeAsync()
    {
        idle.Dispose();

        // Thousands of look-ups may be open, and nobody needs to wait for their end.
        _ = closed.CancelAsync();
        return ValueTask.CompletedTask;
    }

    private Connection NewConnection(string key) => new(key, dialer, tls, new RequestTimer(options, time));

    /// <summary>Null if the origin has not been asked.</summary>
    private bool? NeedsHttp2(WebUrl url)
    {
        lock (needsHttp2)
        {
            return url.Scheme != "https" ? false : needsHttp2.TryGet(url.Origin, out var needs) ? needs : null;
        }
    }

    /// <summary>Sends the request only if the server agrees to HTTP/2. Otherwise the first result stands.</summary>
    private async Task<FetchResult> TryHttp2Async(FetchRequest request, FetchResult first, CancellationToken cancellation)
    {
        var connection = NewConnection(Connection.KeyOf(request));
        var second = await AttemptAsync(request, connection, Offer.Http2, cancellation);
        var isDeclined = second.Failure == TlsConnector.NoCommonProtocol;
        if (isDeclined || connection.Protocol is not null)
        {
            lock (needsHttp2)
            {
                needsHttp2.Set(request.Url.Origin, !isDeclined);
            }
        }

        (isDeclined ? null : first.Response)?.Dispose();
        return isDeclined ? first : second;
    }

    private async ValueTask<FetchResult> AttemptAsync(
        FetchRequest request, Connection connection, Offer offer, CancellationToken cancellation)
    {
        var startedAt = time.GetUtcNow();
        try
        {
            Response response;
            using (cancellation.UnsafeRegister(timer => ((RequestTimer)timer!).Abort(), connection.Timer))
            {
                connection.Timer.Start();
                if (connection.Served == 0)
                {
                    await connection.OpenAsync(request, offersHttp2: offer != Offer.Http1);
                }

                var incoming = offer != Offer.Http2 || connection.Protocol == SslApplicationProtocol.Http2
                    ? await connection.SendAsync(request, composer.Compose(request))
                    : throw new FetchException(TlsConnector.NoCommonProtocol);
                response = await receiver.ReceiveAsync(request, incoming, connection.Timer);
                incoming.Content.Dispose();
                connection.Timer.Stop();
            }

            var result = new FetchResult(startedAt, connection.Timer.Elapsed, response, null);
            var isRefusal = offer == Offer.Http1 && Http2Signs.TurnedDownHttp1(connection.Protocol, result);
            Release(connection, isWanted: !isRefusal && (!request.IsLast || response.Status is >= 300 and < 400));
            return result;
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            var failure = connection.Explain(error);
            if (failure == FetchFailure.OutOfStep || (failure == FetchFailure.Unanswered && connection.Served == 1))
            {
                // Some servers hang up or go on after every response without saying so, and each next request would meet that.
                lock (withoutKeepAlive)
                {
                    withoutKeepAlive.Set(connection.Origin, true);
                }
            }

            connection.Dispose();
            cancellation.ThrowIfCancellationRequested();
            return new FetchResult(startedAt, connection.Timer.Elapsed, null, failure);
        }
    }

    private void Release(Connection connection, bool isWanted)
    {
        var keep = isWanted && connection.CanCarryAnother;
        lock (withoutKeepAlive)
        {
            keep &= !withoutKeepAlive.TryGet(connection.Origin, out _);
        }

        if (keep)
        {
            connection.Served++;
            idle.Put(connection);
        }
        else
        {
            connection.Dispose();
        }
    }
}
