using System.Net;
using Microsoft.AspNetCore.Http;
using Seine.Fetching;
using Seine.Urls;

namespace Seine.Tests.Fetching;

public sealed class Http2Tests : FetchingTest
{
    public Http2Tests() => Options = Options with { Insecure = true };

    [Theory]
    [InlineData(null)]
    [InlineData("")]
    [InlineData("\0\0\0\u0004\0\0\0\0\0")]
    [InlineData("HTTP/1.1 505 No\r\nContent-Length: 0\r\n\r\n")]
    [InlineData("HTTP/1.1 426 No\r\nUpgrade: h2\r\n\r\n")]
    [InlineData("HTTP/1.0 403 Forbidden\r\n\r\nNo ALPN protocol")]
    public async Task A_server_that_turns_HTTP_1_down_is_asked_in_HTTP_2_from_then_on(string? refusal)
    {
        await using var server = await Http2Server.StartAsync(http => http.Response.WriteAsync(http.Request.Protocol), refusal);

        using var first = await GetAsync(At(server));
        using var reused = await GetAsync(At(server) with { IsLast = true });
        using var anew = await GetAsync(At(server));

        Assert.All([first, reused, anew], response => Assert.Equal("HTTP/2", Text(response.Body)));
        Assert.Equal(3, server.Connections);
    }

    [Fact]
    public async Task A_server_that_also_speaks_HTTP_1_is_never_asked_in_HTTP_2()
    {
        await using var server = await Http2Server.StartAsync(_ => Task.CompletedTask, "HTTP/1.1 403 Forbidden\r\n\r\nNo entry");

        using var response = await GetAsync(At(server));

        Assert.Equal((403, null, 1), (response.Status, response.Reconstruction, server.Connections));
    }

    [Fact]
    public async Task A_false_sign_costs_one_handshake_and_no_request()
    {
        Web.Add("/", new Reply(505));

        using var first = await GetAsync("https://a.test/");
        using var second = await GetAsync("https://a.test/");

        Assert.Equal((505, 2, 3), (first.Status, Web.RequestCount, Web.Connections));
    }

    [Fact]
    public async Task The_record_names_the_protocol_and_holds_no_secret()
    {
        List<string?> cookies = [];
        await using var server = await Http2Server.StartAsync(async http =>
        {
            cookies.Add(http.Request.Headers.Cookie);
            (http.Response.StatusCode, http.Response.Headers.Location) = (302, "/caf\u00e9");
            (http.Response.Headers.ContentEncoding, http.Response.Headers.SetCookie) = ("br", new(["a=secret", "b=\u00e9"]));
            await http.Response.Body.WriteAsync(Reply.Html("page").Encoded("br").Body);
        });

        (await GetAsync(At(server))).Dispose();
        using var response = await GetAsync(At(server));

        var (record, request) = Archived(response);
        Assert.Equal([null, "a=secret; b=\u00e9"], cookies);
        Assert.Equal(("/caf%E9", IPAddress.Loopback), (response.Location, response.Address));
        Assert.Equal((302, "page"), (record.Http!.Status, Text(record.Http.Body)));
        Assert.All([record, request], one => Assert.Equal("h2", one.Field("WARC-Protocol")));
        Assert.StartsWith("the heads", record.Field("Seine-Reconstructed"));
        Assert.DoesNotContain("secret", Text(record.Block) + Text(request.Block));
    }

    [Fact]
    public async Task The_limits_apply_and_a_reset_stream_is_a_cut()
    {
        Options = Options with { MaxSize = 10, Timeout = TimeSpan.FromSeconds(2) };
        await using var server = await Http2Server.StartAsync(async http =>
        {
            http.Response.ContentLength = http.Request.Path == "/cut" ? 9 : null;
            await http.Response.WriteAsync(http.Request.Path == "/large" ? "more than ten" : "half");
            await Task.Delay(http.Request.Path == "/stall" ? Timeout.Infinite : 0, http.RequestAborted);
        });

        Assert.Equal(FailureKind.TooLarge, (await FailAsync(At(server, "large"))).Kind);
        Assert.True((await FailAsync(At(server, "cut"))).IsTransient);
        using var stalled = await GetAsync(At(server, "stall") with { AcceptsPartial = true });
        Assert.Equal(("half", "time"), (Text(stalled.Body), stalled.TruncationCause));
    }

    [Fact]
    public async Task It_goes_through_the_proxy_and_the_throttle()
    {
        var read = 0;
        await using var server = await Http2Server.StartAsync(http => http.Response.WriteAsync(new string('a', 300_000)));
        using var proxy = new SimulatedProxy(server.Port, "me:secret");
        Options = new() { Proxy = $"http://me:secret@{proxy.Authority}", Insecure = true };
        Throttle = new(Portion: 4_096, TakeAsync: (count, _) =>
        {
            Interlocked.Add(ref read, count);
            return default;
        });

        using var response = await GetAsync(At(server));

        Assert.Equal((300_000, null), (response.Body.Length, response.Address));
        Assert.InRange(read, 300_000, 320_000);
    }

    [Fact]
    public async Task A_connection_that_the_server_has_closed_is_replaced()
    {
        await using var server = await Http2Server.StartAsync(http => http.Response.WriteAsync("page"));
        (await GetAsync(At(server))).Dispose();
        server.HangUp();
        Assert.True(SpinWait.SpinUntil(() => server.OpenConnections == 0, 30_000));

        // As with HTTP/1.1, a request can cross the close before we have read it.
        var result = await Fetcher.FetchAsync(At(server), Cancellation);
        using var response = result.Failure is { IsTransient: true } ? await GetAsync(At(server)) : result.Response!;

        Assert.Equal(("page", 3), (Text(response.Body), server.Connections));
    }

    private static FetchRequest At(Http2Server server, string path = "") =>
        new(WebUrl.Parse($"https://a.test:{server.Port}/{path}"));
}
