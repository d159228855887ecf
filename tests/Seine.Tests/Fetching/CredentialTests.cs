using Seine.Fetching;
using Seine.Urls;

namespace Seine.Tests.Fetching;

public sealed class CredentialTests : FetchingTest
{
    public CredentialTests()
    {
        Options = Options with { Insecure = true };
        Credentials =
            new() { Headers = ["X-Key: secret1", "Cookie: h=secret2"], Cookies = ["c=secret3"], BasicAuth = "me:secret4" };
    }

    [Theory]
    [InlineData("a.test/docs/", "a.test/other", true)]
    [InlineData("a.test/", "https://a.test/", true)]
    [InlineData("https://a.test/", "a.test/", false)]
    [InlineData("a.test/", "www.a.test/", false)]
    [InlineData("a.test/", "b.test/", false)]
    public async Task Secrets_go_to_the_host_of_a_seed_and_never_down_to_http(string seed, string page, bool sent)
    {
        Fetcher.AddSeed(Url(seed));

        var request = await SentAsync(page);

        Assert.Equal(
            sent ? ["secret1", "c=secret3; h=secret2", "Basic bWU6c2VjcmV0NA=="] : new string?[3],
            new[] { "X-Key", "Cookie", "Authorization" }.Select(request.Header));
    }

    [Fact]
    public async Task Another_port_is_another_service()
    {
        Fetcher.AddSeed(WebUrl.Parse("http://a.test/"));

        Assert.DoesNotContain("secret", (await SentAsync("a.test/")).Head);
    }

    [Fact]
    public async Task A_seed_may_hold_its_own_login_and_a_link_may_not()
    {
        Fetcher.AddSeed(Url("you:p%40ss@a.test/"));

        Assert.Equal(SeedCredentials.Basic("you:p@ss"), (await SentAsync("a.test/")).Header("Authorization"));
        Assert.Null((await SentAsync("you:pass@b.test/")).Header("Authorization"));
    }

    [Fact]
    public async Task No_secret_is_archived_or_printed()
    {
        Fetcher.AddSeed(Url("a.test/"));

        using var response = await GetAsync(Reply.Raw(
            "HTTP/1.1 200 OK\r\nset-cookie: id=secret5;\r\n secret6\r\nSet-Cookie: secret7==\r\nx-key: secret1\r\nA: b\r\n\r\n"));

        Assert.DoesNotMatch("secret|bWU6", $"{Text(response.RequestHead)} {Text(response.ResponseHead)} {Credentials}");
        Assert.Contains("\r\nAuthorization: [redacted]\r\n", Text(response.RequestHead));
        Assert.Equal(["id=[redacted]", "[redacted]"], response.Headers("Set-Cookie"));
        Assert.Equal("b", response.Header("A"));
    }

    [Fact]
    public async Task A_header_replaces_the_default_of_its_name()
    {
        Credentials = new() { Headers = ["accept: application/json"] };
        Fetcher.AddSeed(Url("a.test/"));

        Assert.Equal("application/json", (await SentAsync("a.test/")).Header("Accept"));
    }

    [Fact]
    public async Task A_server_can_renew_a_given_cookie()
    {
        Fetcher.AddSeed(Url("a.test/"));

        using var response = await GetAsync(Reply.Redirect("/").With("Set-Cookie", "c=renewed"));

        Assert.True(response.SetsCookie);
        Assert.Equal("c=renewed; h=secret2", (await SentAsync("a.test/")).Header("Cookie"));
    }

    [Fact]
    public async Task A_request_that_goes_without_the_cookies_cannot_replace_them()
    {
        Fetcher.AddSeed(Url("https://a.test/"));
        Web.Add("/guest", Reply.Html("").With("Set-Cookie", "c=guest"));

        await SentAsync("a.test/guest");
        (await GetAsync(new FetchRequest(Url("https://a.test/guest")) { IsThirdParty = true })).Dispose();

        Assert.Equal("c=secret3; h=secret2", (await SentAsync("https://a.test/")).Header("Cookie"));
    }

    [Fact]
    public async Task Cookies_of_a_file_go_to_their_own_domains_and_never_down_to_http()
    {
        using var folder = new TempFolder();
        Credentials = new() { CookieFile = folder["cookies.txt"] };
        File.WriteAllText(Credentials.CookieFile, "a.test\tFALSE\t/\tFALSE\t0\ta\t1\n.b.test\tTRUE\t/\tFALSE\t0\tb\t2\n");
        Fetcher.AddSeed(Url("https://a.test/"));

        Assert.Equal("a=1", (await SentAsync("https://a.test/")).Header("Cookie"));
        Assert.Equal("b=2", (await SentAsync("www.b.test/")).Header("Cookie"));
        Assert.Null((await SentAsync("a.test/")).Header("Cookie"));
    }

    [Theory]
    [InlineData("X-Key secret", null, null)]
    [InlineData("X Key: secret", null, null)]
    [InlineData("X-Key: secret\r\nEvil: 1", null, null)]
    [InlineData("Host: secret", null, null)]
    [InlineData("Content-Length: 5", null, null)]
    [InlineData(null, "secret", null)]
    [InlineData(null, "a=secret\nEvil: 1", null)]
    [InlineData(null, null, "secret")]
    public void A_malformed_credential_is_refused_without_being_quoted(string? header, string? cookie, string? login)
    {
        Credentials =
            new() { Headers = header is null ? [] : [header], Cookies = cookie is null ? [] : [cookie], BasicAuth = login };

        Assert.DoesNotContain("secret", Assert.Throws<InputException>(() => Fetcher).Message);
    }

    [Fact]
    public void The_user_agent_cannot_add_a_header() =>
        Assert.Throws<InputException>(new FetchOptions { UserAgent = "Bot\r\nEvil: 1" }.Validate);
}
