using Seine.Fetching;

namespace Seine.Tests.Fetching;

public sealed class ProxyTests : FetchingTest
{
    public static MatrixTheoryData<string, string> Routes => new(["http", "socks5h", "socks4a"], ["http", "https"]);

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
