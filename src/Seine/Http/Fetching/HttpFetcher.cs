using System.Net;
using Seine.Storage;
using Seine.Urls;
using Seine.Warc;

namespace Seine.Fetching;

/// <summary>Fetches over HTTP/1.1.</summary>
internal sealed class HttpFetcher : IFetcher
{
    private readonly IdleConnections idle = new(OpenFiles.ForIdleConnections);
    private readonly RecentCache<string, bool> withoutKeepAlive = new(4096);
    private readonly FetchOptions options;
    private readonly TimeProvider time;
    private readonly Dialer dialer;
    private readonly SeedCredentials credentials;
    private readonly CookieJar cookies;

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
        this.credentials = new SeedCredentials(credentials);
        cookies = new CookieJar(credentials.CookieFile is { } path ? CookieFile.Read(path) : [], time);
    }

    public void AddSeed(WebUrl seed, bool withCredentials = true)
    {
        dialer.Guard.AddSeed(seed.Host);
        if (withCredentials)
        {
            credentials.AddSeed(seed);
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
        var body = new ResponseBody();
        try
        {
            Response response;
            using (cancellation.UnsafeRegister(watchdog => ((RequestTimer)watchdog!).Abort(), connection.Watchdog))
            {
                connection.Watchdog.Start();
                response = await ExchangeAsync(request, connection, body);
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
            body.Dispose();
            cancellation.ThrowIfCancellationRequested();
            return new FetchResult(startedAt, connection.Watchdog.Elapsed, null, failure);
        }
    }

    public ValueTask DisposeAsync()
    {
        idle.Dispose();
        return ValueTask.CompletedTask;
    }

    private async ValueTask<Response> ExchangeAsync(FetchRequest request, Connection connection, ResponseBody body)
    {
        if (connection.Served == 0)
        {
            await connection.OpenAsync(request, dialer, options.Insecure);
        }

        // The archive holds the request as the server gets it.
        var fields = Compose(request);
        var sent = fields.Write(forProxy: false);
        using var answer = await connection.SendAsync(
            (dialer.Proxy?.Forwards(request.Url) == true ? fields.Write(forProxy: true) : sent).Bytes);
        var head = await answer.ReadHeadAsync();
        var setsCookie = UsesJar(request) && cookies.Store(request.Url, head.Values("Set-Cookie"));
        Screen(request, answer.Status, head);
        await body.ReadAsync(
            answer, answer.BodyLength, head.Values("Content-Encoding"), request.TruncateAt ?? (int)options.MaxSize,
            mayTruncate: request.TruncateAt is not null, connection.Watchdog.Token);

        var reframed = body.IsTruncated || head["Transfer-Encoding"] is not null;
        sent = ArchivedHead.Of(sent, credentials.SecretNames, reframed: false);
        head = ArchivedHead.Of(head, credentials.SecretNames, reframed);
        return new Response(answer.Status, sent, head, body, time.GetUtcNow())
        {
            Address = connection.Address,
            SetsCookie = setsCookie,
        };
    }

    private RequestHead Compose(FetchRequest request)
    {
        var (url, head) = (request.Url, new RequestHead(request.Url));
        var grant = request.IsThirdParty ? null : credentials.For(url);
        foreach (var (name, value) in grant?.Headers ?? [])
        {
            head.Add(name, value);
        }

        foreach (var (name, value) in request.Headers)
        {
            head.AddUnlessPresent(name, HeaderField.MayBeSet(name) ? value : null);
        }

        head.AddUnlessPresent("User-Agent", options.UserAgent);
        head.AddUnlessPresent("Accept", "text/html,application/xhtml+xml,*/*;q=0.8");
        head.AddUnlessPresent("Accept-Encoding", "gzip, deflate, br");
        head.AddUnlessPresent("If-None-Match", request.ETag);
        head.AddUnlessPresent("If-Modified-Since", request.LastModified);
        head.AddUnlessPresent("Cookie", UsesJar(request) ? cookies.HeaderFor(url, grant?.Cookies ?? []) : null);
        head.AddUnlessPresent("Proxy-Authorization", dialer.Proxy?.Forwards(url) == true ? dialer.Proxy.Authorization : null);
        return head;
    }

    /// <summary>A request that goes without the user's cookies must not replace them with a stranger's session.</summary>
    private bool UsesJar(FetchRequest request) => !request.IsThirdParty && !credentials.IsDowngrade(request.Url);

    /// <summary>Refuses a response on its head alone.</summary>
    private void Screen(FetchRequest request, int status, MessageHead head)
    {
        if (status < 200)
        {
            throw new FetchException(FetchFailure.NotHttp);
        }

        if (status == 407 && dialer.Proxy?.Forwards(request.Url) == true)
        {
            throw new FetchException(FetchFailure.OfProxy(status));
        }

        if (status < 300 && request.WantsMediaType is { } wants && Response.MediaTypeOf(head["Content-Type"]) is var type
            && !wants(type))
        {
            var printable = type is { Length: < 100 } && type.Split('/').All(HeaderField.IsName);
            throw new FetchException(FailureKind.MediaType, $"its media type{(printable ? $", {type}," : "")} is not wanted");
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
