using Seine.Fetching;
using Seine.Urls;

namespace Seine.Tests.Fetching;

public sealed class RequestHeaderTests : FetchingTest
{
    [Theory]
    [InlineData("http://me:secret@a.test:PORT/from?q=1#part", "http", "http://a.test:PORT/from?q=1")]
    [InlineData("http://me:secret@b.test/from?q=1", "http", "http://b.test/")]
    [InlineData("http://a.test:PORT/from", "https", "http://a.test:PORT/")]
    [InlineData("https://b.test/from", "https", "https://b.test/")]
    [InlineData("https://a.test:PORT/from", "http", null)]
    [InlineData("file:///from", "http", null)]
    public async Task Referer_follows_the_default_policy_of_browsers(string page, string scheme, string? sent)
    {
        Options = Options with { Insecure = true };

        using var response = await GetAsync(
            new FetchRequest(Url($"{scheme}://a.test/")) { Referrer = page.Replace("PORT", $"{Web.Port}") });

        Assert.Equal(sent?.Replace("PORT", $"{Web.Port}"), Web.Requests[0].Header("Referer"));
    }

    [Fact]
    public async Task Private_headers_replace_others_and_stay_out_of_the_archive()
    {
        Credentials = new() { Headers = ["X-Key: common"] };
        Fetcher.AddSeed(Url("a.test/"));
        Web.Add("/", Reply.Html("page").With("X-Token", "secret-2"));

        using var response = await GetAsync(new FetchRequest(Url("a.test/"))
        {
            PrivateHeaders = [("x-key", "secret-1"), ("X-Token", "secret-2"), ("Accept", "secret/3"), ("Content-Type", "a/b")],
        });

        var sent = Web.Requests[0];
        Assert.Equal(("secret-1", "secret-2", "secret/3"), (sent.Header("X-Key"), sent.Header("X-Token"), sent.Header("Accept")));
        Assert.DoesNotMatch("common|text/html", sent.Head);
        Assert.DoesNotContain("secret", Text(response.RequestHead) + Text(response.ResponseHead));
        Assert.Equal("text/html", response.MediaType);
    }

    [Theory]
    [InlineData("X-Key", "secret\r\nEvil: 1", "X-Key")]
    [InlineData("Host", "secret.test", "Host")]
    [InlineData("content-length", "5", "content-length")]
    [InlineData("X-Key: secret", "", "X-Key...")]
    public void A_header_that_would_break_the_request_is_refused_by_name(string name, string value, string shown)
    {
        var message = Assert.Throws<InputException>(() => HeaderField.Check(name, value)).Message;

        Assert.Contains($"\"{shown}\"", message);
        Assert.DoesNotContain("secret", message);
    }

    [Theory]
    [InlineData("\"2d-5f\"", "\"2d-5f-gzip\"")]
    [InlineData("W/\"2d\"", "W/\"2d-br\"")]
    [InlineData("\"own-gzip\"", "\"own-gzip\"")]
    public async Task A_tag_with_the_suffix_of_a_coding_gets_its_304(string compared, string given)
    {
        Web.Add("/", request => new Reply(request.Header("If-None-Match")!.Split(", ").Contains(compared) ? 304 : 200));

        using var response = await GetAsync(new FetchRequest(Url("a.test/")) { ETag = given });

        Assert.Equal(304, response.Status);
    }

    [Theory]
    [InlineData("/caf\u00e9?q=\u00fc", "/caf%E9?q=%FC")]
    [InlineData("/\u0093\u00fa\u0096{", "/%93%FA%96%7B")]
    [InlineData("/caf\u00c3\u00a9", "/caf%C3%A9")]
    public async Task The_bytes_of_a_Location_are_the_bytes_that_are_asked_for(string bytes, string path)
    {
        using var redirect = await GetAsync(Reply.Raw($"HTTP/1.1 302 Found\r\nLocation: {bytes}\r\n\r\n"));
        Assert.True(WebUrl.TryParse(redirect.Location, Url("a.test/"), out var target));

        using var response = await GetAsync(new FetchRequest(target));

        Assert.Equal(path, Web.Requests[1].Path);
    }
}
