using System.Net;
using System.Net.Sockets;
using Microsoft.Extensions.Time.Testing;
using Seine.Fetching;

namespace Seine.Tests.Fetching;

public sealed class AddressTests : FetchingTest
{
    private static readonly IPAddress Second = IPAddress.Parse("127.0.0.2");

    [Theory]
    [InlineData("loopback", "127.0.0.1 127.255.0.9 ::1 ::ffff:127.0.0.1 64:ff9b::7f00:1 2002:7f00:1::")]
    [InlineData("private", "10.0.0.1 172.16.0.0 172.31.255.255 192.168.1.1 100.64.0.1 fd00::1 ::ffff:10.0.0.1 2002:c0a8:101::1")]
    [InlineData("link-local", "169.254.1.1 fe80::1 fe80::1%2 64:ff9b::a9fe:101")]
    [InlineData("multicast", "224.0.0.1 ff02::1")]
    [InlineData("reserved", "0.0.0.0 255.255.255.255 198.18.0.1 :: ::127.0.0.1 ::ffff:0:7f00:1 64:ff9b:1::1 2001::1 2001:db8::1")]
    [InlineData(null, "1.2.3.4 172.15.255.255 172.32.0.0 100.128.0.0 2600::1 ::ffff:1.2.3.4 64:ff9b::102:304 2002:102:304::")]
    public void Addresses_are_classified_in_every_form(string? kind, string addresses) =>
        Assert.All(addresses.Split(' '), address => Assert.Equal(kind, AddressRanges.KindOf(IPAddress.Parse(address))));

    [Theory]
    [InlineData("127.0.0.2/")]
    [InlineData("0x7f.2/")]
    [InlineData("[::ffff:127.0.0.2]/")]
    [InlineData("inside.example/")]
    public async Task An_address_that_the_user_did_not_name_is_never_connected_to(string page)
    {
        (Options, LookUp) = (new FetchOptions(), _ => [Second]);
        Fetcher.AddSeed(Url("127.0.0.1/"));

        var failure = await FailAsync(page);

        Assert.Equal(FailureKind.PrivateAddress, failure.Kind);
        Assert.Equal(failure, (await Fetcher.ResolveAsync(Url(page), Cancellation)).Failure);
        Assert.Equal(0, Web.Connections);
    }

    [Theory]
    [InlineData("127.0.0.2/", null, false)]
    [InlineData("inside.example/", null, false)]
    [InlineData(null, "inside.*=127.0.0.2", false)]
    [InlineData(null, null, true)]
    public async Task A_seed_a_rule_or_the_flag_names_an_address(string? seed, string? rule, bool allowPrivate)
    {
        (Options, LookUp) =
            (new FetchOptions { Resolve = rule is null ? [] : [rule], AllowPrivate = allowPrivate }, _ => [Second]);
        Fetcher.AddSeed(Url(seed ?? "a.test/"));

        Assert.Equal(Second, (await SentAsync("inside.example/")).Address);
    }

    [Fact]
    public void A_seed_that_was_public_cannot_turn_private()
    {
        var (guard, outside) = (new AddressGuard(allowPrivate: false, []), IPAddress.Parse("1.2.3.4"));
        guard.AddSeed("rebind.example");

        Assert.Equal([outside], guard.Admit("rebind.example", [Second, outside]).Addresses);
        Assert.Equal(FailureKind.PrivateAddress, guard.Admit("rebind.example", [Second]).Failure?.Kind);
    }

    [Fact]
    public void The_most_specific_rule_wins()
    {
        var rules = new ResolveRules(["*=::1", "*.test=127.0.0.1", "*.B.test = 127.0.0.2", "é.b.test=127.0.0.3"]);

        Assert.Equal(
            ["::1", "127.0.0.1", "127.0.0.2", "127.0.0.3"],
            "test b.test. a.b.test xn--9ca.b.test".Split(' ').Select(host => rules.Find(host)?.ToString()));
    }

    [Theory]
    [InlineData("a.test")]
    [InlineData("=127.0.0.1")]
    [InlineData("a.test=b.test")]
    [InlineData("a.test=8080")]
    [InlineData("a.test:80=127.0.0.1")]
    [InlineData("a.test=127.0.0.1:80")]
    [InlineData("a.test=[::1]:80")]
    public void A_malformed_rule_is_bad_input(string rule) =>
        Assert.Contains(rule, Assert.Throws<InputException>(() => new ResolveRules([rule])).Message);

    [Fact]
    public async Task Names_that_hang_hold_up_no_other()
    {
        var release = new TaskCompletionSource();
        var dns = CacheOf(host => host == "quick" || release.Task.Wait(60_000) ? [Second] : [], TimeProvider.System);
        var slow = Enumerable.Range(0, 100).Select(n => dns.LookUpAsync($"slow{n}")).ToList();

        await dns.LookUpAsync("quick");

        Assert.DoesNotContain(slow, lookUp => lookUp.IsCompleted);
        Assert.Same(slow[0], dns.LookUpAsync("slow0"));
        release.SetResult();
    }

    [Theory]
    [InlineData(SocketError.Success, 2)]
    [InlineData(SocketError.HostNotFound, 2)]
    [InlineData(SocketError.TryAgain, 3)]
    public async Task Answers_are_remembered_for_a_while_and_outages_are_not(SocketError outcome, int expected)
    {
        var (clock, asked) = (new FakeTimeProvider(), 0);
        var dns = CacheOf(_ => ++asked > 0 && outcome == 0 ? [Second] : throw new SocketException((int)outcome), clock);

        await dns.LookUpAsync("a");
        await dns.LookUpAsync("a");
        clock.Advance(TimeSpan.FromMinutes(5));
        await dns.LookUpAsync("a");

        Assert.Equal(expected, asked);
    }

    [Theory]
    [InlineData("missing.example/")]
    [InlineData("a$b..example/")]
    public async Task An_unknown_host_is_a_lasting_failure(string page) =>
        Assert.Equal(FailureKind.UnknownHost, (await FailAsync(page)).Kind);

    private static DnsCache CacheOf(Func<string, IPAddress[]> lookUp, TimeProvider time) =>
        new(new SystemResolver(lookUp, time), time);
}
