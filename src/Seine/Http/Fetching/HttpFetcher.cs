using System.Net;
using Seine.Storage;
using Seine.Urls;

namespace Seine.Fetching;

/// <summary>Fetches over HTTP/1.1.</summary>
internal sealed class HttpFetcher : IFetcher
{
    private readonly IdleConnections idle = new(OpenFiles.ForIdleConnections);
    private readonly RecentCache<string, bool> withoutKeepAlive = new(4096);
    private readonly FetchOptions options;
    private readonly TimeProvider time;
    private readonly Dialer dialer;
    private readonly RequestComposer composer;
    private readonly ResponseReceiver receiver;

    /// <param name="lookUp">Stands in for the system's resolver.</param>
    /// <exception cref="InputException">A setting, a credential or the cookie file cannot be used.</exception>
    public HttpFetcher(
        FetchOptions options, Credentials credentials, TimeProvider time, Func<string, IPAddress[]>? lookUp = null,
        ReadThrottle? throttle = null)
    {
        options.Validate();
        (this.options, this.time) = (options, time);
        dialer = new Dialer(options, ProxyRoute.Of(options, credentials.ProxyAuth), lookUp ?? Dns.GetHostAddresses, time)
        {
            Throttle = throttle,
        };
        composer = new RequestComposer(options, credentials, time);
        receiver = new ResponseReceiver(options, composer, time);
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
        var startedAt = time.GetUtcNow();
        var connection = idle.Take(Connection.KeyOf(request))
            ?? new Connection(Connection.KeyOf(request), new RequestTimer(options, time));
        try
        {
            Response response;
            using (cancellation.UnsafeRegister(watchdog => ((RequestTimer)watchdog!).Abort(), connection.Watchdog))
            {
                connection.Watchdog.Start();
                response = await ExchangeAsync(request, connection);
                connection.Watchdog.Stop();
            }

            var result = new FetchResult(startedAt, connection.Watchdog.Elapsed, response, null);
            Release(connection, isWanted: !request.IsLast || response.Status is >= 300 and < 400);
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
            return new FetchResult(startedAt, connection.Watchdog.Elapsed, null, failure);
        }
    }

    public ValueTask DisposeAsync()
    {
        idle.Dispose();
        return ValueTask.CompletedTask;
    }

    private async ValueTask<Response> ExchangeAsync(FetchRequest request, Connection connection)
    {
        if (connection.Served == 0)
        {
            await connection.OpenAsync(request, dialer, options.Insecure);
        }

        // The archive holds the request as the server gets it.
        var fields = composer.Compose(request);
        var isForwarded = dialer.Proxy?.Forwards(request.Url) == true;
        fields.AddUnlessPresent("Proxy-Authorization", isForwarded ? dialer.Proxy!.Authorization : null);
        var sent = fields.Write(forProxy: false);
        using var answer = await connection.SendAsync((isForwarded ? fields.Write(forProxy: true) : sent).Bytes);
        var head = await answer.ReadHeadAsync();
        if (answer.Status == 407 && isForwarded)
        {
            throw new FetchException(FetchFailure.OfProxy(answer.Status));
        }

        var incoming = new IncomingResponse(sent, answer.Status, head, answer, answer.BodyLength) { Address = connection.Address };
        return await receiver.ReceiveAsync(request, incoming, connection.Watchdog);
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
