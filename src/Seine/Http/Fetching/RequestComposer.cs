using Seine.Urls;
using Seine.Warc;

namespace Seine.Fetching;

/// <summary>Chooses a request's headers, whatever will carry it. It holds the run's credentials and cookies.</summary>
internal sealed class RequestComposer
{
    private readonly string userAgent;
    private readonly SeedCredentials credentials;
    private readonly CookieJar cookies;

    /// <exception cref="InputException">A credential or the cookie file cannot be used.</exception>
    public RequestComposer(FetchOptions options, Credentials credentials, TimeProvider time)
    {
        (userAgent, this.credentials) = (options.UserAgent, new SeedCredentials(credentials));
        cookies = new CookieJar(credentials.CookieFile is { } path ? CookieFile.Read(path) : [], time);
    }

    public void AddSeed(WebUrl seed) => credentials.AddSeed(seed);

    public RequestHead Compose(FetchRequest request)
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

        head.AddUnlessPresent("User-Agent", userAgent);
        head.AddUnlessPresent("Accept", "text/html,application/xhtml+xml,*/*;q=0.8");
        head.AddUnlessPresent("Accept-Encoding", "gzip, deflate, br, zstd");
        head.AddUnlessPresent("Referer", Referrer.For(url, request.Referrer));
        head.AddUnlessPresent("If-None-Match", WithUncodedTag(request.ETag));
        head.AddUnlessPresent("If-Modified-Since", request.LastModified);
        head.AddUnlessPresent("Cookie", UsesJar(request) ? cookies.HeaderFor(url, grant?.Cookies ?? []) : null);
        if (request.PrivateHeaders.Count > 0)
        {
            head.Replace(request.PrivateHeaders);
        }

        return head;
    }

    /// <summary>Takes a response's cookies, and returns whether they change what will be sent.</summary>
    public bool StoreCookies(FetchRequest request, MessageHead head)
    {
        List<string>? headers = null;
        for (var fields = new FieldReader(head.Bytes.Span); fields.Next();)
        {
            if (fields.Is("Set-Cookie"))
            {
                (headers ??= []).Add(fields.Value.Contains((byte)'\n') ? fields.Text : HeaderText.Decode(fields.Value));
            }
        }

        return headers is not null && UsesJar(request) && cookies.Store(request.Url, headers, GivenCookies(request));
    }

    /// <summary>After a server found this request's head too large: returns whether the next will carry fewer cookies.</summary>
    public bool SendFewerCookies(FetchRequest request, MessageHead sent) =>
        UsesJar(request) && sent["Cookie"] is { } header
        && !request.PrivateHeaders.Any(own => own.Name.Equals("Cookie", StringComparison.OrdinalIgnoreCase))
        && cookies.Shorten(request.Url, GivenCookies(request), header.Length);

    /// <summary>The headers whose values are kept out of the archive.</summary>
    public string[] SecretNames(FetchRequest request) => request.PrivateHeaders.Count == 0
        ? credentials.SecretNames
        : [.. credentials.SecretNames, .. request.PrivateHeaders.Select(header => header.Name)];

    /// <summary>Apache adds the coding to the tag that it sends, but compares with the tag that has none.</summary>
    private static string? WithUncodedTag(string? tag) =>
        tag?.LastIndexOf('-') is > 0 and var dash && tag.AsSpan(dash) is "-gzip\"" or "-br\"" or "-zstd\"" or "-deflate\""
            ? $"{tag}, {tag[..dash]}\""
            : tag;

    private (string Name, string Value)[] GivenCookies(FetchRequest request) => credentials.For(request.Url)?.Cookies ?? [];

    /// <summary>A request that goes without the user's cookies must not replace them with a stranger's session.</summary>
    private bool UsesJar(FetchRequest request) => !request.IsThirdParty && !credentials.IsDowngrade(request.Url);
}
