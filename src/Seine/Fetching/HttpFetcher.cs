using System.Net;
using Seine.Storage;
using Seine.Urls;

namespace Seine.Fetching;

/// <summary>Fetches over HTTP/1.1.</summary>
internal sealed class HttpFetcher : IFetcher
{
    public const int MaxIdleConnections = 512;

    private readonly IdleConnections _idle = new(MaxIdleConnections);
    private readonly RecentCache<string, bool> _withoutKeepAlive = new(4096);
    private readonly FetchOptions _options;
    private readonly TimeProvider _time;
    private readonly Dialer _dialer;
    private readonly SeedCredentials _credentials;
    private readonly CookieJar _cookies;

    /// <param name="lookUp">Stands in for the system's resolver.</param>
    /// <exception cref="InputException">A setting, a credential or the cookie file cannot be used.</exception>
    public HttpFetcher(FetchOptions options, Credentials credentials, TimeProvider time, Func<string, IPAddress[]>? lookUp = null)
    {
        options.Validate();
        (_options, _time) = (options, time);
        _dialer = new Dialer(options, ProxyRoute.Of(options, credentials.ProxyAuth), lookUp ?? Dns.GetHostAddresses, time);
        _credentials = new SeedCredentials(credentials);
        _cookies = new CookieJar(credentials.CookieFile is { } path ? CookieFile.Read(path) : [], time);
    }

    public ReadThrottle? Throttle { get; init; }

    public void AddSeed(WebUrl seed)
    {
        _dialer.Guard.AddSeed(seed.Host);
        _credentials.AddSeed(seed);
    }

    public async ValueTask<Resolution> ResolveAsync(WebUrl url, CancellationToken cancellation)
    {
        var (addresses, failure) = await _dialer.ResolveAsync(url.Host, cancellation).ConfigureAwait(false);
        return new Resolution(addresses.FirstOrDefault(), failure);
    }

    public async Task<FetchResult> FetchAsync(FetchRequest request, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var (startedAt, started) = (_time.GetUtcNow(), _time.GetTimestamp());
        var connection = _idle.Take(request.Url.Origin)
            ?? new Connection(request.Url, _options, _dialer, new Watchdog(_options, _time, Throttle));
        var body = new ResponseBody();
        try
        {
            Response response;
            using (cancellation.UnsafeRegister(watchdog => ((Watchdog)watchdog!).Abort(), connection.Watchdog))
            {
                connection.Watchdog.Start();
                response = await ExchangeAsync(request, connection, body).ConfigureAwait(false);
                connection.Watchdog.Stop();
            }

            Release(connection, response);
            return new FetchResult(startedAt, _time.GetElapsedTime(started), response, null);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            var failure = connection.Explain(error);
            if (failure == FetchFailure.Unanswered && connection.Served == 1)
            {
                // Some servers hang up after every response without saying so, and each next request would race with that.
                lock (_withoutKeepAlive)
                {
                    _withoutKeepAlive.Set(connection.Origin, true);
                }
            }

            connection.Dispose();
            body.Dispose();
            cancellation.ThrowIfCancellationRequested();
            return new FetchResult(startedAt, _time.GetElapsedTime(started), null, failure);
        }
    }

    public ValueTask DisposeAsync()
    {
        _idle.Dispose();
        return ValueTask.CompletedTask;
    }

    private async Task<Response> ExchangeAsync(FetchRequest request, Connection connection, ResponseBody body)
    {
        using var message = Compose(request);
        using var answer = await connection.SendAsync(message).ConfigureAwait(false);
        var (status, head) = ((int)answer.StatusCode, connection.Recorder.Response ?? throw new FetchException(FetchFailure.NotHttp));
        var setsCookie = _cookies.Store(request.Url, head.All("Set-Cookie"));
        Screen(request, status, head);

        var chunked = head.First("Transfer-Encoding") is not null;
        await body.ReadAsync(
            await answer.Content.ReadAsStreamAsync().ConfigureAwait(false),
            status is 204 or 304 ? 0 : chunked ? null : answer.Content.Headers.ContentLength,
            head.All("Content-Encoding"),
            request.TruncateAt ?? (int)_options.MaxSize,
            mayTruncate: request.TruncateAt is not null,
            connection.Watchdog).ConfigureAwait(false);

        var sent = connection.Recorder.Request.ForArchive(_credentials.SecretNames, reframed: false);
        if (_dialer.Proxy?.Forwards(request.Url) == true)
        {
            // A proxy is sent the whole URL. The archive holds the request as the server got it.
            sent = new MessageHead([.. "GET "u8, .. sent.Bytes.AsSpan("GET ".Length + request.Url.Origin.Length)]);
        }

        var received = head.ForArchive(_credentials.SecretNames, reframed: chunked || body.IsTruncated);
        return new Response(status, sent, received, body, _time.GetUtcNow()) { Address = connection.Address, SetsCookie = setsCookie };
    }

    private HttpRequestMessage Compose(FetchRequest request)
    {
        var url = request.Url;
        var message = new HttpRequestMessage(HttpMethod.Get, url.ToUri());
        var grant = request.IsThirdParty ? null : _credentials.For(url);
        foreach (var (name, value) in grant?.Headers ?? [])
        {
            message.Headers.TryAddWithoutValidation(name, value);
        }

        foreach (var (name, value) in request.Headers)
        {
            Add(name, value);
        }

        Add("User-Agent", _options.UserAgent);
        Add("Accept", "text/html,application/xhtml+xml,*/*;q=0.8");
        Add("Accept-Encoding", "gzip, deflate, br");
        Add("If-None-Match", request.ETag);
        Add("If-Modified-Since", request.LastModified);
        Add("Cookie", request.IsThirdParty || _credentials.IsDowngrade(url) ? null : _cookies.HeaderFor(url, grant?.Cookies ?? []));
        Add("Proxy-Authorization", _dialer.Proxy?.AuthorizationFor(url));
        return message;

        void Add(string name, string? value)
        {
            if (value is not null && HeaderField.IsValue(value) && !message.Headers.NonValidated.Contains(name))
            {
                message.Headers.TryAddWithoutValidation(name, value);
            }
        }
    }

    /// <summary>Refuses a response on its head alone.</summary>
    private void Screen(FetchRequest request, int status, MessageHead head)
    {
        if (status < 200)
        {
            throw new FetchException(FetchFailure.NotHttp);
        }

        if (status == 407 && _dialer.Proxy?.Forwards(request.Url) == true)
        {
            throw new FetchException(FetchFailure.OfProxy(status));
        }

        if (status < 300 && request.WantsMediaType is { } wants && Response.MediaTypeOf(head.First("Content-Type")) is var type
            && !wants(type))
        {
            var printable = type is { Length: < 100 } && type.Split('/').All(part => HeaderField.IsName(part));
            throw new FetchException(FailureKind.MediaType, $"its media type{(printable ? $", {type}," : "")} is not wanted");
        }
    }

    private void Release(Connection connection, Response response)
    {
        // The handler would keep an HTTP/1.0 connection, which the server is about to close.
        var keep = !response.IsTruncated && connection.Watchdog is { Verdict: null, Token.IsCancellationRequested: false }
            && (response.ResponseHead.Span.StartsWith("HTTP/1.1"u8)
                || "keep-alive".Equals(response.Header("Connection"), StringComparison.OrdinalIgnoreCase));
        lock (_withoutKeepAlive)
        {
            keep &= !_withoutKeepAlive.TryGet(connection.Origin, out _);
        }

        if (keep)
        {
            connection.Served++;
            connection.Recorder.Reset();
            _idle.Put(connection);
        }
        else
        {
            connection.Dispose();
        }
    }
}
