using Seine.Frontier;
using Seine.Urls;

namespace Seine.Tests.Frontier;

/// <summary>
/// What every frontier must do. Times are whole ticks with a tick of slack, so a real clock can serve as well as a fake one.
/// </summary>
public abstract partial class FrontierContract : IAsyncLifetime
{
    private const int LeaseTicks = 6;

    private static readonly HostPace AtOnce = new(TimeSpan.Zero);

    private protected IFrontier Frontier { get; private set; } = null!;

    protected abstract TimeSpan Tick { get; }

    public async ValueTask InitializeAsync() => Frontier = await OpenAsync(Tick * LeaseTicks);

    public virtual async ValueTask DisposeAsync()
    {
        await Frontier.DisposeAsync();
        GC.SuppressFinalize(this);
    }

    [Fact]
    public async Task A_url_is_queued_once_however_often_it_is_added()
    {
        Assert.Equal([Admission.New, Admission.Known], await Frontier.AddAsync([At("a/1"), At("a/1")]));
        Assert.Equal(["a/1"], await DrainAsync());
        Assert.Equal([Admission.Known], await Frontier.AddAsync([At("a/1")]));
        Assert.Empty(await DrainAsync());
    }

    [Fact]
    public async Task A_lease_carries_all_that_was_added()
    {
        var added = At("a/é?q=1",
            3) with
        { Referrer = "http://b/", Role = UrlRole.Asset, Priority = -2.5, Redirects = 4, GuessedScheme = true };
        await Frontier.AddAsync([added]);
        Assert.Equal(added, (await LeaseOneAsync()).Candidate);
    }

    [Fact]
    public async Task A_host_gives_its_urls_by_priority_and_then_in_the_order_found()
    {
        await Frontier.AddAsync(
            [At("a/z"), At("a/low") with { Priority = -1 }, At("a/y"), At("a/high") with { Priority = 1 }, At("a/x")]);
        await Frontier.ReviseAsync([At("a/x") with { Priority = 2 }, At("a/unknown") with { Priority = 9 }]);
        Assert.Equal(["a/x", "a/high", "a/z", "a/y", "a/low"], await DrainAsync());
    }

    [Fact]
    public async Task Priority_decides_between_hosts_that_are_due()
    {
        await Frontier.AddAsync(
            [At("a/1") with { Priority = -0.9 }, At("b/1") with { Priority = -0.5 }, At("b/2") with { Priority = -2 }]);
        await Frontier.AddAsync([At("c/1") with { Priority = -0.7 }]);
        await Frontier.ReviseAsync([At("c/1") with { Priority = -0.1 }]);
        Assert.Equal(["c/1", "b/1", "a/1", "b/2"], await DrainAsync());
    }

    [Fact]
    public async Task A_busy_host_holds_up_no_other()
    {
        await Frontier.AddAsync([At("a/1"), At("a/2"), At("b/1"), At("c/1")]);
        Assert.Equal(2, (await Frontier.LeaseAsync(2)).Leases.Count);
        Assert.Single((await Frontier.LeaseAsync(10)).Leases);
        Assert.Equal(new FrontierCounts(Queued: 1, Leased: 3, Parked: 0), await Frontier.CountAsync());
    }

    [Fact]
    public async Task A_freed_host_is_leased_after_its_wait_and_before_its_page_is_acknowledged()
    {
        await Frontier.AddAsync([At("a/1"), At("a/2")]);
        await Frontier.FreeHostAsync(await LeaseOneAsync(), new HostPace(Tick * 2));
        var early = await Frontier.LeaseAsync(1);
        Assert.Empty(early.Leases);
        Assert.InRange(early.NextDue!.Value, TimeSpan.Zero, Tick * 2);
        await PassAsync(Tick * 3);
        Assert.Equal("a/2", NameOf(await LeaseOneAsync()));
    }

    [Fact]
    public async Task A_host_has_the_connections_that_it_was_given_and_spaces_their_starts()
    {
        await Frontier.AddAsync([.. Enumerable.Range(0, 9).Select(i => At($"a/{i}"))]);
        await Frontier.FreeHostAsync(await LeaseOneAsync(), AtOnce with { Connections = 3 });
        var three = (await Frontier.LeaseAsync(9)).Leases;
        Assert.Equal(3, three.Count);
        foreach (var lease in three)
        {
            await Frontier.FreeHostAsync(lease, new HostPace(TimeSpan.Zero, Tick * 2, Connections: 3));
        }

        await LeaseOneAsync();
        await PassAsync(Tick * 3);
        await LeaseOneAsync();
    }

    [Fact]
    public async Task A_retry_waits_and_counts_while_a_returned_url_does_neither()
    {
        await Frontier.AddAsync([At("a/1")]);
        await Frontier.SettleAsync([LeaseOutcome.Return(await LeaseOneAsync())]);
        var lease = await LeaseOneAsync();
        Assert.Equal(0, lease.Attempts);
        await Frontier.SettleAsync([LeaseOutcome.Retry(lease, Tick * 2, "503")]);
        Assert.True(await Frontier.LeaseAsync(1) is { Leases: [], NextDue: not null });
        await PassAsync(Tick * 3);
        Assert.Equal(1, (await LeaseOneAsync()).Attempts);
    }

    [Fact]
    public async Task A_parked_url_ends_the_crawl_until_it_is_requeued()
    {
        await Frontier.AddAsync([At("a/1")]);
        await Frontier.SettleAsync([LeaseOutcome.Park(await LeaseOneAsync(), "timeout")]);
        Assert.Null((await Frontier.LeaseAsync(1)).NextDue);
        Assert.Equal(new FrontierCounts(0, 0, Parked: 1), await Frontier.CountAsync());
        Assert.Equal(1, await Frontier.RequeueParkedAsync());
        Assert.Equal(0, (await LeaseOneAsync()).Attempts);
    }

    [Fact]
    public async Task A_lease_expires_and_its_late_worker_can_change_nothing()
    {
        await Frontier.AddAsync([At("a/1"), At("a/2")]);
        var late = await LeaseOneAsync();
        Assert.NotNull((await Frontier.LeaseAsync(1)).NextDue);
        await PassAsync(Tick * (LeaseTicks + 1));
        var current = await LeaseOneAsync();
        Assert.Equal("a/1", NameOf(current));

        await Frontier.FreeHostAsync(late, AtOnce);
        Assert.Empty((await Frontier.LeaseAsync(1)).Leases);
        Assert.Equal([new(false), new(true)],
            await Frontier.SettleAsync([LeaseOutcome.Park(late, "late"), LeaseOutcome.Done(current)]));
        Assert.Equal(new FrontierCounts(Queued: 1, 0, 0), await Frontier.CountAsync());
    }

    [Fact]
    public async Task A_renewed_lease_lives_on()
    {
        await Frontier.AddAsync([At("a/1")]);
        var lease = await LeaseOneAsync();
        for (var i = 0; i < 4; i++)
        {
            await PassAsync(Tick * 2);
            await Frontier.RenewAsync([lease]);
            Assert.Empty((await Frontier.LeaseAsync(1)).Leases);
        }

        Assert.True((await Frontier.SettleAsync([LeaseOutcome.Done(lease)]))[0].Accepted);
    }

    [Fact]
    public async Task A_shorter_path_lowers_the_depth_in_every_state()
    {
        await Frontier.AddAsync([At("a/1", 9), At("a/1", 5) with { Referrer = "http://b/" }, At("a/1", 7)]);
        var lease = await LeaseOneAsync();
        Assert.Equal((5, "http://b/"), (lease.Candidate.Depth, lease.Candidate.Referrer));
        Assert.Equal([Admission.Known], await Frontier.AddAsync([At("a/1", 3)]));
        Assert.Equal(3, (await Frontier.SettleAsync([LeaseOutcome.Done(lease)]))[0].Shortcut?.Depth);
        Assert.Equal([Admission.Known, Admission.Shortcut], await Frontier.AddAsync([At("a/1", 3), At("a/1", 1)]));
    }

    [Fact]
    public async Task A_done_url_can_be_scheduled_again_for_later()
    {
        await Frontier.AddAsync([At("a/1")]);
        await DrainAsync();
        await Frontier.ScheduleAsync([At("a/1") with { Delay = Tick * 2 }, At("a/new")]);
        Assert.Equal(["a/new"], await DrainAsync());
        await PassAsync(Tick * 3);
        Assert.Equal(["a/1"], await DrainAsync());
    }

    [Fact]
    public async Task A_removed_url_is_gone_with_its_lease_and_is_new_again()
    {
        await Frontier.AddAsync([At("a/1"), At("a/2"), At("a/3")]);
        var lease = await LeaseOneAsync();
        Assert.True(await Frontier.RemoveAsync(At("a/1").Url));
        Assert.True(await Frontier.RemoveAsync(At("a/2").Url));
        Assert.False(await Frontier.RemoveAsync(At("a/2").Url));
        Assert.False((await Frontier.SettleAsync([LeaseOutcome.Done(lease)]))[0].Accepted);
        Assert.Equal(["a/3"], await DrainAsync());
        Assert.Equal([Admission.New], await Frontier.AddAsync([At("a/1")]));
    }

    [Fact]
    public async Task Strikes_add_up_until_they_are_cleared()
    {
        await Frontier.AddAsync([.. Enumerable.Range(0, 4).Select(i => At($"a/{i}"))]);
        List<int> seen = [];
        foreach (var strikes in new int?[] { 5, 3, null, 0 })
        {
            var lease = await LeaseOneAsync();
            seen.Add(lease.HostStrikes);
            await Frontier.FreeHostAsync(lease, AtOnce with { Strikes = strikes });
        }

        Assert.Equal([0, 5, 8, 0], seen);
    }

    [Fact]
    public async Task A_host_set_aside_keeps_its_urls_and_comes_back_when_its_wait_is_short()
    {
        await Frontier.AddAsync([At("a/1"), At("a/2"), At("b/1"), At("b/2")]);
        foreach (var lease in (await Frontier.LeaseAsync(2)).Leases)
        {
            var wait = lease.Candidate.Host == "a" ? TimeSpan.Zero : TimeSpan.FromDays(1);
            await Frontier.FreeHostAsync(lease, new HostPace(wait) { SetAside = "it kept failing" });
            await Frontier.SettleAsync([LeaseOutcome.Done(lease)]);
        }

        Assert.True(await Frontier.LeaseAsync(2) is { Leases: [], NextDue: null });
        await Frontier.RestoreHostsAsync(TimeSpan.FromMinutes(5));
        Assert.Equal(["a/2"], await DrainAsync());
        Assert.Null((await Frontier.LeaseAsync(2)).NextDue);
        Assert.Equal(1, (await Frontier.CountAsync()).Queued);
    }

    private protected abstract ValueTask<IFrontier> OpenAsync(TimeSpan leaseTime);

    protected abstract Task PassAsync(TimeSpan time);

    private protected static Candidate At(string name, int depth = 0) => new(WebUrl.Parse($"http://{name}"), depth);

    private protected static string NameOf(Lease lease) => lease.Candidate.Url.Href["http://".Length..];

    private protected async Task<Lease> LeaseOneAsync() => Assert.Single((await Frontier.LeaseAsync(10)).Leases);

    private protected async Task<List<string>> DrainAsync()
    {
        List<string> names = [];
        while ((await Frontier.LeaseAsync(1)).Leases is [var lease])
        {
            names.Add(NameOf(lease));
            await Frontier.FreeHostAsync(lease, AtOnce);
            await Frontier.SettleAsync([LeaseOutcome.Done(lease)]);
        }

        return names;
    }
}
