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
            ?? new Connection(request, options, dialer, new Watchdog(options, time));
        var body = new ResponseBody();
        try
        {
            Response response;
            using (cancellation.UnsafeRegister(watchdog => ((Watchdog)watchdog!).Abort(), connection.Watchdog))
            {
                connection.Watchdog.Start();
                response = await ExchangeAsync(request, connection, body);
                connection.Watchdog.Stop();
            }

            var result = new FetchResult(startedAt, connection.Watchdog.Elapsed, response, null);
            Release(connection, response, isWanted: !request.IsLast || response.Status is >= 300 and < 400);
            return result;
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            var failure = connection.Explain(error);
            if (failure == FetchFailure.Unanswered && connection.Served == 1)
            {
                // Some servers hang up after every response without saying so, and each next request would race with that.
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

    private async Task<Response> ExchangeAsync(FetchRequest request, Connection connection, ResponseBody body)
    {
        using var message = Compose(request);
        using var answer = await connection.SendAsync(message);
        var status = (int)answer.StatusCode;
        var head = connection.Recorder.Response ?? throw new FetchException(FetchFailure.NotHttp);
        var setsCookie = UsesJar(request) && cookies.Store(request.Url, head.Values("Set-Cookie"));
        Screen(request, status, head);

        var chunked = head["Transfer-Encoding"] is not null;
        await body.ReadAsync(
            await answer.Content.ReadAsStreamAsync(),
            status is 204 or 304 ? 0 : chunked ? null : answer.Content.Headers.ContentLength,
            head.Values("Content-Encoding"),
            request.TruncateAt ?? (int)options.MaxSize,
            mayTruncate: request.TruncateAt is not null,
            connection.Watchdog.Token);

        var sent = ArchivedHead.Of(
            AsForwarded(connection.Recorder.Request, request.Url), credentials.SecretNames, reframed: false);
        var received = ArchivedHead.Of(head, credentials.SecretNames, reframed: chunked || body.IsTruncated);
        return new Response(status, sent, received, body, time.GetUtcNow())
        {
            Address = connection.Address,
            SetsCookie = setsCookie,
        };
    }

    /// <summary>A proxy is sent the whole URL. The archive holds the request as the server got it.</summary>
    private MessageHead AsForwarded(MessageHead sent, WebUrl url) => dialer.Proxy?.Forwards(url) == true
        ? new MessageHead((byte[])[.. "GET "u8, .. sent.Bytes.Span[("GET ".Length + url.Origin.Length)..]])
        : sent;

    private HttpRequestMessage Compose(FetchRequest request)
    {
        var url = request.Url;
        var message = new HttpRequestMessage(HttpMethod.Get, url.ToUri());
        var grant = request.IsThirdParty ? null : credentials.For(url);
        foreach (var (name, value) in grant?.Headers ?? [])
        {
            message.Headers.TryAddWithoutValidation(name, value);
        }

        foreach (var (name, value) in request.Headers)
        {
            Add(name, value);
        }

        Add("User-Agent", options.UserAgent);
        Add("Accept", "text/html,application/xhtml+xml,*/*;q=0.8");
        Add("Accept-Encoding", "gzip, deflate, br");
        Add("If-None-Match", request.ETag);
        Add("If-Modified-Since", request.LastModified);
        Add("Cookie", UsesJar(request) ? cookies.HeaderFor(url, grant?.Cookies ?? []) : null);
        Add("Proxy-Authorization", dialer.Proxy?.AuthorizationFor(url));
        return message;

        void Add(string name, string? value)
        {
            if (value is not null && HeaderField.IsValue(value) && !message.Headers.NonValidated.Contains(name))
            {
                message.Headers.TryAddWithoutValidation(name, value);
            }
        }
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

    private void Release(Connection connection, Response response, bool isWanted)
    {
        // The handler would keep an HTTP/1.0 connection, which the server is about to close.
        var keep = isWanted && !response.IsTruncated
            && connection.Watchdog is { Verdict: null, Token.IsCancellationRequested: false }
            && (response.ResponseHead.Span.StartsWith("HTTP/1.1"u8)
                || "keep-alive".Equals(response.Header("Connection"), StringComparison.OrdinalIgnoreCase));
        lock (withoutKeepAlive)
        {
            keep &= !withoutKeepAlive.TryGet(connection.Origin, out _);
        }

        if (keep)
        {
            connection.Served++;
            connection.Recorder.Reset();
            idle.Put(connection);
        }
        else
        {
            connection.Dispose();
        }
    }
}
