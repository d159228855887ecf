using Seine.Fetching;

namespace Seine.Tests.Fetching;

public sealed class ProxyTests : FetchingTest
{
    public static MatrixTheoryData<string, string> Routes => new(["http", "socks5h", "socks4a"], ["http", "https"]);

    public static MatrixTheoryData<string, string> Logins => new(
        [
            "Digest realm=\"r\", nonce=\"n\"",
            "Digest realm=\"r\", nonce=\"n\", qop=\"auth-int, auth\", opaque=\"o\", algorithm=SHA-256",
            "Unknown|Digest realm=\"r\", nonce=\"n\", qop=auth, algorithm=MD5-sess",
            "NTLM",
            "Negotiate",
        ],
        ["http", "https"]);

    [Theory]
    [MemberData(nameof(Routes))]
    public async Task The_proxy_gets_the_name_and_its_login_and_nobody_else_does(string kind, string scheme)
    {
        using var proxy = new SimulatedProxy(Web, "me:se/cr@et");
        Options = new() { Proxy = $"{kind}://me:se%2Fcr@et@{proxy.Authority}", Insecure = true };
        Web.Add("/", "through");

        using var response = await GetAsync($"{scheme}://far.example/");

        Assert.Equal("through", Text(response.Body));
        Assert.Equal(["far.example"], proxy.Targets);
        Assert.Null(Assert.Single(Web.Requests).Header("Proxy-Authorization"));
        Assert.StartsWith("GET / HTTP/1.1\r\n", Text(response.RequestHead));
        Assert.DoesNotContain("Basic", Text(response.RequestHead));
        Assert.DoesNotContain("me:", Options.ToString());
        Assert.Equal(default, await Fetcher.ResolveAsync(Url("far.example/"), Cancellation));
    }

    [Theory]
    [MemberData(nameof(Routes))]
    public async Task A_wrong_login_is_explained_and_not_quoted(string kind, string scheme)
    {
        using var proxy = new SimulatedProxy(Web, "you:right");
        (Options, Credentials) = (new() { Proxy = $"{kind}://{proxy.Authority}" }, new() { ProxyAuth = "me:secret" });

        var failure = await FailAsync($"{scheme}://far.example/");

        Assert.Contains("user name and password", failure.Detail);
        Assert.DoesNotContain("secret", failure.Detail);
    }

    [Theory]
    [InlineData("127.0.0.1/")]
    [InlineData("localhost/")]
    public async Task Behind_a_proxy_the_guard_still_judges_what_needs_no_DNS(string page)
    {
        using var proxy = new SimulatedProxy(Web);
        Options = new() { Proxy = proxy.Authority };

        Assert.Equal(FailureKind.PrivateAddress, (await FailAsync(page)).Kind);
        Assert.Empty(proxy.Targets);
    }

    [Theory]
    [MemberData(nameof(Logins))]
    public async Task Each_kind_of_login_works_with_the_right_password_only(string challenges, string scheme)
    {
        using var proxy = new SimulatedProxy(Web, "office\\me:Password") { Challenges = challenges.Split('|') };
        Options = new() { Proxy = proxy.Authority, Insecure = true };
        Credentials = new() { ProxyAuth = "office\\me:Password" };
        await using var stranger = new HttpFetcher(Options, new() { ProxyAuth = "office\\me:wrong" }, Time);

        var refused = await stranger.FetchAsync(new(Url($"{scheme}://far.example/")), Cancellation);
        using var first = await GetAsync($"{scheme}://far.example/");
        using var second = await GetAsync($"{scheme}://other.example/");

        Assert.Equal(FetchFailure.ProxyLogin, refused.Failure);
        Assert.Equal(["far.example", "other.example"], Web.Requests.Select(request => request.Host));
        Assert.Equal(Web.Requests[0].Head, Text(first.RequestHead));
    }

    [Theory]
    [InlineData("Bearer")]
    [InlineData("Digest realm=\"r\", nonce=\"n\", algorithm=SHA-512-256")]
    public async Task A_kind_of_login_that_is_not_supported_is_not_blamed_on_the_password(string challenge)
    {
        using var proxy = new SimulatedProxy(Web, "me:secret") { Challenges = [challenge] };
        Options = new() { Proxy = $"http://me:secret@{proxy.Authority}" };

        Assert.StartsWith("the proxy wants a kind of login", (await FailAsync("far.example/")).Detail);
    }

    [Theory]
    [InlineData("http")]
    [InlineData("https")]
    public async Task An_https_proxy_is_spoken_to_in_TLS_and_its_certificate_is_checked(string scheme)
    {
        var root = TestCertificate.Authority();
        using var site = new SimulatedWeb { Certificate = TestCertificate.For("far.example", issuer: root) }.Add("/", "through");
        using var proxy = new SimulatedProxy(site, "me:secret") { Certificate = TestCertificate.For("proxy.test", issuer: root) };
        var port = proxy.Authority.Split(':')[1];
        (Options, Roots) = (Options with { Proxy = $"https://me:secret@proxy.test:{port}" }, [root]);
        await using var misled = new HttpFetcher(Options with { Proxy = $"https://b.test:{port}" }, new(), Time, roots: Roots);

        using var response = await GetAsync($"{scheme}://far.example/");
        var refused = await misled.FetchAsync(new(Url($"{scheme}://far.example/")), Cancellation);

        Assert.Equal(("through", scheme == "https"), (Text(response.Body), Assert.Single(site.Requests).IsSecure));
        Assert.StartsWith($"could not connect to the proxy b.test:{port}: the TLS certificate is for", refused.Failure?.Detail);
    }

    [Theory]
    [InlineData("socks5", 2, "not allowed by its rules")]
    [InlineData("socks5", 3, "network unreachable")]
    [InlineData("socks5", 4, "host unreachable")]
    [InlineData("socks5", 5, "connection refused")]
    [InlineData("socks5", 6, "timed out")]
    [InlineData("socks4a", 91, "request rejected or failed")]
    [InlineData("http", 502, "it answered 502")]
    public async Task A_host_that_the_proxy_cannot_reach_fails_alone_and_with_that_cause(string kind, int code, string cause)
    {
        using var proxy = new SimulatedProxy(Web) { Refusal = host => host == "down.example" ? code : 0 };
        Options = new() { Proxy = $"{kind}://{proxy.Authority}", Insecure = true };

        var failure = await FailAsync("https://down.example/");

        Assert.Equal(new(FailureKind.Connection, $"the proxy could not connect to down.example:{Web.Port}: {cause}"), failure);
        Assert.Equal("up.example", (await SentAsync("https://up.example/")).Host);
    }

    [Fact]
    public async Task A_proxy_that_is_down_is_named_and_not_gone_around()
    {
        var proxy = new SimulatedProxy(Web);
        Options = Options with { Proxy = proxy.Authority };
        proxy.Dispose();

        Assert.StartsWith($"could not connect to the proxy {proxy.Authority}", (await FailAsync("a.test/")).Detail);
        Assert.Empty(Web.Requests);
    }

    [Theory]
    [InlineData("ftp://me:secret@proxy.test")]
    [InlineData("http://me:secret")]
    [InlineData("http://proxy.test/secret.pac")]
    public void A_malformed_proxy_is_refused_without_being_quoted(string proxy) =>
        Assert.DoesNotContain("secret", Assert.Throws<InputException>(new FetchOptions { Proxy = proxy }.Validate).Message);
}
