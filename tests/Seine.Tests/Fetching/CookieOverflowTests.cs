using System.Text;
using Seine.Fetching;

namespace Seine.Tests.Fetching;

public sealed class CookieOverflowTests : FetchingTest
{
    [Theory]
    [InlineData(false, 300)]
    [InlineData(true, 300)]
    [InlineData(true, 1)]
    public async Task The_oldest_cookies_go_and_the_login_stays(bool fromFile, int size)
    {
        using var folder = new TempFolder();
        File.WriteAllText(folder["c"], "a.test\tFALSE\t/\tFALSE\t0\tlogin\told\na.test\tFALSE\t/\tFALSE\t0\tuser\tme\n");
        Credentials = fromFile ? new() { CookieFile = folder["c"] } : new() { Cookies = ["login=old; user=me"] };
        Fetcher.AddSeed(Url("a.test/"));
        Web.Add("/", new Reply().With("Set-Cookie", "login=renewed"));
        Web.Fallback = request => new Reply().With("Set-Cookie", $"page{request.Path[1..]}={new string('x', size)}");

        await SentAsync("a.test/");
        for (var page = 0; page < 400; page++)
        {
            await SentAsync($"a.test/{page}");
        }

        var last = Web.Requests[^1].Header("Cookie")!.Split("; ");
        Assert.All(Web.Requests, request => Assert.InRange(request.Head.Length, 0, 8_000));
        Assert.InRange(last.Length, 20, 200);
        Assert.Equal(["login=renewed", "user=me"], last.Where(cookie => cookie[0] != 'p').Order());
        Assert.Contains($"page398={new string('x', size)}", last);
    }

    [Theory]
    [InlineData(431, "", true)]
    [InlineData(400, "400 Request Header Or Cookie Too Large", true)]
    [InlineData(400, "Size of a request header field exceeds server limit.", true)]
    [InlineData(400, "No such product", false)]
    public async Task A_server_with_a_lower_limit_gets_fewer_on_the_next_try(int status, string text, bool isAboutSize)
    {
        Web.Fallback = request => request.Head.Length > 4_000
            ? Reply.Html(text) with { Status = status }
            : new Reply().With("Set-Cookie", $"page{request.Path[1..]}={new string('x', 300)}");
        List<FetchResult> results = [];

        for (var page = 0; page < 50; page++)
        {
            results.Add(await Fetcher.FetchAsync(new(Url($"a.test/{page}")), Cancellation));
        }

        Assert.Equal(isAboutSize ? 1 : 0, results.Count(result => result.Failure is { IsTransient: true }));
        Assert.Equal(isAboutSize, results.TrueForAll(result => result.Response is null or { Status: 200 }));
    }

    [Theory]
    [InlineData("Jos\u00e9")]
    [InlineData("Jos\u00c3\u00a9")]
    public async Task A_cookie_goes_back_as_the_bytes_that_it_came_as(string bytes)
    {
        var heard = new TaskCompletionSource<string>();
        using var server = new LoopbackServer(async (socket, number, stopping) =>
        {
            var request = new byte[4096];
            var head = Encoding.Latin1.GetString(request, 0, await socket.ReceiveAsync(request, stopping));
            _ = number == 2 && heard.TrySetResult(head);
            await socket.SendAsync(Encoding.Latin1.GetBytes($"HTTP/1.0 200 OK\r\nSet-Cookie: name={bytes}\r\n\r\n"), stopping);
        });
        var request = new FetchRequest(Seine.Urls.WebUrl.Parse($"http://a.test:{server.Port}/"));

        (await GetAsync(request)).Dispose();
        (await GetAsync(request)).Dispose();

        Assert.Contains($"\r\nCookie: name={bytes}\r\n", await heard.Task);
    }
}
