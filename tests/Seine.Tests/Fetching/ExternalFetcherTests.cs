using System.Net;
using System.Net.Sockets;
using Seine.Fetching;

namespace Seine.Tests.Fetching;

public sealed class ExternalFetcherTests : FetchingTest
{
    private static readonly HttpClient Client = new(new SocketsHttpHandler
    {
        UseProxy = false,
        UseCookies = false,
        ConnectCallback = async (context, cancellation) =>
        {
            var socket = new Socket(SocketType.Stream, ProtocolType.Tcp);
            await socket.ConnectAsync(IPAddress.Loopback, context.DnsEndPoint.Port, cancellation);
            return new NetworkStream(socket, ownsSocket: true);
        },
    });

    private Func<HttpRequestMessage, CancellationToken, Task<HttpResponseMessage>> send = Client.SendAsync;

    [Fact]
    public async Task The_function_gets_our_headers_and_its_answer_is_decoded_and_archived_as_reconstructed()
    {
        Credentials = new() { Headers = ["X-Key: secret"] };
        Fetcher.AddSeed(Url("far.example/"));
        Web.Fallback = _ => Reply.Html("page").Encoded("zstd").With("Set-Cookie", "id=secret") with { ChunkSize = 3 };

        using var response = await GetAsync("far.example/%7e?q=|");
        var next = await SentAsync("far.example/");

        var (record, request) = Archived(response);
        Assert.Equal(("page", "page"), (Text(response.Body), Text(record.Http!.Body)));
        Assert.Equal(("secret", "id=secret"), (next.Header("X-Key"), next.Header("Cookie")));
        Assert.Equal(Options.UserAgent, next.Header("User-Agent"));
        Assert.All([record, request], one => Assert.StartsWith("the heads", one.Field("Seine-Reconstructed")));
        Assert.DoesNotContain("secret", Text(record.Block) + Text(request.Block));
    }

    [Fact]
    public async Task A_redirect_that_the_function_followed_is_reported_as_a_redirect()
    {
        Web.Add("/b", "target");

        using var response = await GetAsync(Reply.Redirect(Web.Url("b.test/b")));

        Assert.Equal((302, Web.Url("b.test/b"), ""), (response.Status, response.Location, Text(response.Body)));
        Assert.StartsWith("the whole response", Archived(response).Response.Field("Seine-Reconstructed"));
    }

    [Fact]
    public async Task A_function_that_copies_the_URL_has_not_redirected()
    {
        send = (request, cancellation) => Client.GetAsync(request.RequestUri!.OriginalString, cancellation);

        using var response = await GetAsync("a.test/%7e%41?q=|");

        Assert.Equal(404, response.Status);
    }

    [Fact]
    public async Task The_limits_apply()
    {
        send = (request, cancellation) => Client.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, cancellation);
        Options = Options with { MaxSize = 10 };
        Web.Add("/drip", Reply.Drip(TimeSpan.FromHours(1)));

        Assert.Equal(FailureKind.TooLarge, (await FailAsync(Reply.Html(new string('a', 11)).Encoded("gzip"))).Kind);
        Assert.Equal(FetchFailure.Truncated, await FailAsync(Reply.Raw("HTTP/1.1 200 OK\r\nContent-Length: 9\r\n\r\nhalf")));
        Assert.Equal(FailureKind.PrivateAddress, (await FailAsync("127.0.0.3/")).Kind);
        var unwanted = new FetchRequest(Url("a.test/drip")) { WantsMediaType = _ => false };
        Assert.Equal(FailureKind.MediaType, (await FailAsync(unwanted)).Kind);
    }

    [Fact]
    public async Task A_body_is_held_to_the_length_that_its_message_states()
    {
        send = (_, _) => Task.FromResult(
            new HttpResponseMessage { Content = new StringContent("half") { Headers = { ContentLength = 9 } } });

        Assert.Equal(FetchFailure.Truncated, await FailAsync("a.test/"));
    }

    [Fact]
    public async Task A_function_that_ignores_its_token_is_timed_out()
    {
        send = (_, _) => new TaskCompletionSource<HttpResponseMessage>().Task;
        Options = Options with { Timeout = TimeSpan.FromMilliseconds(50) };

        Assert.Equal(FailureKind.Timeout, (await FailAsync("a.test/")).Kind);
    }

    [Fact]
    public async Task A_network_error_is_tried_again_and_any_other_is_not()
    {
        var network = await FailAsync(Reply.Reset);
        send = (_, _) => throw new FileNotFoundException("No key file.");
        var own = await FailAsync("a.test/");

        Assert.True(network.IsTransient);
        Assert.Equal(new(FailureKind.HookFailed, "the program's fetcher threw FileNotFoundException: No key file."), own);
        Assert.False(own.IsTransient);
    }

    private protected override IFetcher CreateFetcher() =>
        new ExternalFetcher((request, cancellation) => send(request, cancellation), Options, Credentials, Time);
}
