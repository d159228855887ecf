using System.Net;
using Microsoft.Extensions.Time.Testing;
using Seine.Crawling;
using Seine.Fetching;
using Seine.Tests.Crawling;

namespace Seine.Tests.Fetching;

/// <summary>Every resolver here is given a server on loopback, or a stand-in for the system.</summary>
public sealed class DnsTests : CrawlTest
{
    private static readonly DnsReply NoSuchName = new(3);
    private static readonly DnsReply Here = new(0, "127.0.0.1");

    /// <summary>It stands still, so no look-up times out unless a test says so.</summary>
    private readonly FakeTimeProvider clock = new();

    [Theory]
    [InlineData("wiki", "wiki.one.test wiki.two.test wiki")]
    [InlineData("a.b", "a.b a.b.one.test a.b.two.test")]
    [InlineData("a.b.", "a.b")]
    [InlineData("xn--bcher-kva._a.test.", "xn--bcher-kva._a.test")]
    [InlineData("a..b", "")]
    public async Task Search_domains_are_tried_in_the_order_that_the_dots_decide(string host, string asked)
    {
        using var server = new DnsServer(_ => NoSuchName);

        var found = await CacheOf(new([server.EndPoint]) { Search = ["one.test", "two.test"] }).LookUpAsync(host);

        Assert.Equal((FailureKind.UnknownHost, asked), (found.Failure?.Kind, string.Join(' ', server.Asked)));
    }

    [Theory]
    [InlineData("127.0.0.1 ::1")]
    [InlineData("::1")]
    public async Task An_answer_is_kept_for_its_TTL(string addresses)
    {
        using var server = new DnsServer(_ => new(0, addresses.Split(' ')) { Ttl = 1_000 });
        var dns = CacheOf(new([server.EndPoint]));

        Assert.Equal(addresses.Split(' ').Select(IPAddress.Parse), (await dns.LookUpAsync("a.test")).Addresses);
        clock.Advance(TimeSpan.FromSeconds(999));
        await dns.LookUpAsync("a.test");
        Assert.Single(server.Asked);
        clock.Advance(TimeSpan.FromSeconds(1));
        await dns.LookUpAsync("a.test");
        Assert.Equal(2, server.Asked.Count);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(5)]
    [InlineData(null)]
    public async Task A_server_that_fails_or_is_silent_gives_a_passing_failure_unless_the_next_answers(int? code)
    {
        using var bad = new DnsServer(_ => code is null ? null : new(code.Value));
        using var good = new DnsServer(_ => Here with { DropsIpv6 = true });

        var alone = await TickAsync(CacheOf(new([bad.EndPoint])).LookUpAsync("a.test"));
        var helped = await TickAsync(CacheOf(new([bad.EndPoint, good.EndPoint]) { Attempts = 1_000 }).LookUpAsync("a.test"));

        Assert.Equal(FailureKind.Dns, alone.Failure?.Kind);
        Assert.Equal([IPAddress.Loopback], helped.Addresses);
    }

    [Fact]
    public async Task A_forwarder_that_dead_names_have_filled_is_asked_again()
    {
        var refusals = 3;
        using var server = new DnsServer(name => name != "a.test" ? null : refusals-- > 0 ? new(5) : Here);
        var dns = CacheOf(new([server.EndPoint]) { Timeout = TimeSpan.FromDays(1) });
        Enumerable.Range(0, 80).ToList().ForEach(n => dns.LookUpAsync($"dead{n}.test"));
        await Eventually.HoldsAsync(() => server.Asked.Count >= 70);
        clock.Advance(TimeSpan.FromSeconds(2));
        await Eventually.HoldsAsync(() => server.Asked.Count >= 150);

        Assert.Equal([IPAddress.Loopback], (await TickAsync(dns.LookUpAsync("a.test"))).Addresses);
    }

    [Fact]
    public async Task Dead_names_hold_no_connection_and_do_not_delay_a_stop()
    {
        using var server = new DnsServer(name => name == "a.test" ? Here : null);
        using var stop = new CancellationTokenSource();
        Web.Add("a.test/", Reply.Links("/next")).Add("a.test/next", "The end");
        var options = From([.. Enumerable.Range(0, 100).Select(n => $"dead{n}.test/"), "a.test/"]) with
        {
            Concurrency = 2,
            Fetch = new(),
            Resolver = new StubResolver(new([server.EndPoint]), clock),
        };

        var crawl = Crawler.RunAsync(options, stop.Token);
        await Eventually.HoldsAsync(() => Requested.Contains("a.test/next") && server.Asked.Count > 50);
        await stop.CancelAsync();

        await ((Task)crawl.WaitAsync(TimeSpan.FromMinutes(2), Cancellation)).ConfigureAwait(
            ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
        Assert.True(crawl.IsCompleted);
    }

    [Fact]
    public void The_machines_files_are_read_as_the_system_reads_them()
    {
        const string Resolv = "# c\nnameserver 127.0.0.2 ;c\nnameserver ::1\ndomain old.test\nsearch a.test. b.test\n"
            + "options ndots:5 timeout:99\noptions attempts:3";

        var settings = ResolverSettings.Parse(Resolv, "", "127.0.0.3\tOne two # three\n::2 one\nbad four", "box.c.test")!;

        Assert.Equal(["127.0.0.2:53", "[::1]:53"], settings.Servers.Select(server => $"{server}"));
        Assert.Equal(["a.test", "b.test"], settings.Search);
        Assert.Equal((5, 30, 3), (settings.Dots, settings.Timeout.TotalSeconds, settings.Attempts));
        Assert.Equal(["One=2", "two=1"], settings.Hosts.Select(host => $"{host.Key}={host.Count()}"));
        Assert.Equal(["c.test"], ResolverSettings.Parse("nameserver ::1", "", "", "box.c.test")!.Search);
    }

    [Theory]
    [InlineData("127.0.0.1", "files dns", "a.test", true)]
    [InlineData("127.0.0.1", "files mdns4_minimal [NOTFOUND=return] dns myhostname", "a.test", true)]
    [InlineData("127.0.0.1", "files mdns4_minimal [NOTFOUND=return] dns", "printer.local", false)]
    [InlineData("127.0.0.53", "mymachines resolve [!UNAVAIL=return] files dns", "a.test", false)]
    [InlineData("127.0.0.53", "files resolve [!UNAVAIL=return] dns", "a.test", true)]
    [InlineData("127.0.0.1", "files resolve dns", "a.test", false)]
    [InlineData("127.0.0.1", "files ldap dns", "a.test", false)]
    [InlineData("", "files dns", "a.test", false)]
    public async Task The_system_is_asked_where_it_knows_more_than_DNS(string server, string sources, string host, bool isOwn)
    {
        // The hosts file has the name, so no name server is asked.
        await File.WriteAllTextAsync(Scratch["resolv.conf"], $"nameserver {server}", Cancellation);
        await File.WriteAllTextAsync(Scratch["nsswitch.conf"], $"hosts: {sources}", Cancellation);
        await File.WriteAllTextAsync(Scratch["hosts"], $"127.0.0.7 {host}", Cancellation);
        var resolver = new MachineResolver(Scratch.Path, new SystemResolver(_ => [IPAddress.Loopback], clock), clock);

        Assert.Equal(isOwn ? "127.0.0.7" : "127.0.0.1", $"{(await resolver.LookUpAsync(host, Cancellation)).Host.Addresses[0]}");

        await File.WriteAllTextAsync(Scratch["hosts"], $"127.0.0.8 {host}", Cancellation);
        File.SetLastWriteTimeUtc(Scratch["hosts"], DateTime.UtcNow.AddHours(1));
        clock.Advance(TimeSpan.FromMinutes(1));
        Assert.Equal(isOwn ? "127.0.0.8" : "127.0.0.1", $"{(await resolver.LookUpAsync(host, Cancellation)).Host.Addresses[0]}");
    }

    [Fact]
    public async Task A_system_resolver_that_never_returns_is_given_up()
    {
        var release = new TaskCompletionSource<IPAddress[]>();
        var dns = new DnsCache(new SystemResolver(_ => release.Task.Result, clock), clock);

        Assert.Equal(FailureKind.Dns, (await TickAsync(dns.LookUpAsync("a.test"), seconds: 60)).Failure?.Kind);
        release.SetResult([]);
    }

    private DnsCache CacheOf(ResolverSettings settings) => new(new StubResolver(settings, clock), clock);

    private async Task<HostAddresses> TickAsync(Task<HostAddresses> lookUp, int seconds = 1)
    {
        await Eventually.HoldsAsync(() =>
        {
            clock.Advance(TimeSpan.FromSeconds(seconds));
            return lookUp.IsCompleted;
        });
        return await lookUp;
    }
}
