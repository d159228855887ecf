using System.Net;
using Seine.Fetching;
using Seine.Urls;

namespace Seine.Tests.Fetching;

public sealed class ConnectionTests : FetchingTest
{
    [Fact]
    public async Task Requests_to_one_origin_share_a_connection()
    {
        await SentAsync("a.test/1");
        await SentAsync("b.test/1");
        await SentAsync("a.test/2");

        Assert.Equal([1, 2, 1], Web.Requests.Select(request => request.Connection));
    }

    [Fact]
    public async Task Idle_connections_are_bounded_however_many_hosts_there_are()
    {
        for (var host = 0; host < OpenFiles.ForIdleConnections + 100; host++)
        {
            (await GetAsync($"h{host}.test/")).Dispose();
        }

        Assert.True(SpinWait.SpinUntil(() => Web.OpenConnections == OpenFiles.ForIdleConnections, 30_000));
    }

    [Theory]
    [InlineData(false, false)]
    [InlineData(false, true)]
    [InlineData(true, false)]
    [InlineData(true, true)]
    public async Task A_request_that_gets_no_answer_is_not_sent_again(bool reused, bool reset)
    {
        if (reused)
        {
            await SentAsync("a.test/first");
        }

        var failure = await FailAsync(reset ? Reply.Reset : Reply.Raw(""));

        Assert.Equal(FetchFailure.Unanswered, failure);
        Assert.True(failure.IsTransient);
        Assert.Single(Web.Requests, request => request.Path == "/");
        Assert.Equal(1, Web.Connections);
    }

    [Theory]
    [InlineData("HTTP/1.0 200 OK", 0)]
    [InlineData("HTTP/1.1 200 OK\r\nConnection: close", 0)]
    [InlineData("HTTP/1.1 200 OK", 1)]
    public async Task A_server_that_hangs_up_after_each_response_costs_one_failure_at_most(string head, int failures)
    {
        Web.Add("/", Reply.Scripted(async connection =>
        {
            await connection.WriteAsync($"{head}\r\nContent-Length: 0\r\n\r\n");
            await connection.WaitAsync(TimeSpan.FromMilliseconds(30));
        }));
        List<FetchResult> results = [];
        while (results.Count < 8)
        {
            results.Add(await Fetcher.FetchAsync(new(Url("a.test/")), Cancellation));
        }

        Assert.InRange(results.Count(result => result.Failure is not null), 0, failures);
    }

    [Fact]
    public async Task Bytes_after_a_response_are_never_taken_for_the_next_one()
    {
        const string Answer = "HTTP/1.1 200 OK\r\nContent-Length: 5\r\n\r\n";
        Web.Add("/next", "right").Add("/", Reply.Scripted(async connection =>
        {
            await connection.WriteAsync($"{Answer}first{Answer}wrong");
            await connection.WaitAsync(TimeSpan.FromMinutes(1));
        }));

        using var first = await GetAsync("a.test/");
        using var next = await GetAsync("a.test/next");

        Assert.Equal(("first", "right"), (Text(first.Body), Text(next.Body)));
    }

    [Theory]
    [InlineData("http")]
    [InlineData("https")]
    public async Task A_server_that_understates_its_lengths_costs_one_passing_failure_at_most(string scheme)
    {
        Options = Options with { Insecure = true };
        Web.Add("/", Reply.Scripted(async connection =>
        {
            await connection.WriteAsync($"HTTP/1.1 200 OK\r\nContent-Length: 20000\r\n\r\n{new string('a', 20_010)}");
            await connection.WaitAsync(TimeSpan.FromMinutes(1));
        }));
        List<FetchFailure?> failures = [];
        while (failures.Count < 6)
        {
            failures.Add((await Fetcher.FetchAsync(new(Url($"{scheme}://a.test/")), Cancellation)).Failure);
        }

        Assert.True(failures.OfType<FetchFailure>().ToList() is [] or [{ IsTransient: true }]);
    }

    [Fact]
    public async Task A_refused_connection_names_the_host_and_the_reason()
    {
        Web.Dispose();

        Assert.Equal($"could not connect to a.test:{Web.Port}: connection refused", (await FailAsync("a.test/")).Detail);
    }

    [Fact]
    public async Task The_next_address_is_tried_when_one_refuses()
    {
        using var other = new SimulatedWeb();
        LookUp = _ => [IPAddress.Parse("127.0.0.2"), IPAddress.Loopback];

        using var response = await GetAsync(new FetchRequest(WebUrl.Parse(other.Url("two.example/"))));

        Assert.Equal(IPAddress.Loopback, response.Address);
    }

    [Fact]
    public async Task Cancelling_ends_a_request_in_flight()
    {
        using var stop = new CancellationTokenSource();
        Web.Add("/", _ =>
        {
            stop.Cancel();
            return Reply.Stall;
        });

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => Fetcher.FetchAsync(new(Url("a.test/")), stop.Token));
    }

    [Theory]
    [InlineData("a.test", false, "is self-signed")]
    [InlineData("a.test", true, "has expired")]
    [InlineData("b.test", false, "is for another host name")]
    public async Task A_bad_certificate_is_explained_and_nothing_is_sent(string name, bool expired, string reason)
    {
        using var secure = new SimulatedWeb { Certificate = TestCertificate.For(name, expired) };

        var failure = await FailAsync(new FetchRequest(WebUrl.Parse(secure.Url("a.test/", "https"))));

        Assert.Equal(FailureKind.Certificate, failure.Kind);
        Assert.Contains(reason, failure.Detail);
        Assert.Contains("--insecure", failure.Detail);
        Assert.Empty(secure.Requests);
    }

    [Fact]
    public async Task Insecure_accepts_any_certificate_and_the_heads_are_still_recorded()
    {
        Options = Options with { Insecure = true };

        using var response = await GetAsync("https://b.test/");

        Assert.True(Web.Requests[0].IsSecure);
        Assert.Equal(Web.Requests[0].Head, Text(response.RequestHead));
    }

    [Fact]
    public async Task A_server_that_does_not_speak_TLS_is_explained()
    {
        using var plain = new LoopbackServer(async (socket, _, stopping) =>
        {
            await socket.SendAsync("HTTP/1.1 400 Bad Request\r\n\r\n"u8.ToArray(), stopping);
            await Task.Delay(Timeout.Infinite, stopping);
        });

        var failure = await FailAsync(new FetchRequest(WebUrl.Parse($"https://a.test:{plain.Port}/")));

        Assert.Equal(FailureKind.Tls, failure.Kind);
    }
}
