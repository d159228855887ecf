using Seine.Redis.Workers;
using Seine.Steering;

namespace Seine.Redis.Tests;

public sealed class SharedSteeringTests(Servers servers) : TeamTest(servers)
{
    [Fact]
    public async Task Paused_workers_take_new_seeds_and_exclusions_and_then_go_on()
    {
        Web.Add("/", Reply.Links("/keep", "/drop"));
        await using var control = await PausedCrawlAsync();
        var running = CrawlTogetherAsync(Worker(0));
        await JoinedAsync(4);

        await control.AddSeedsAsync([Web.Url("b.test/")]);
        await control.ExcludeAsync("/drop$");
        var status = await control.StatusAsync();
        Assert.True(status.IsPaused);
        Assert.Equal(3, status.Workers.Count(worker => worker.State == WorkerState.Running));
        Assert.Empty(Web.Requests);
        await control.ResumeAsync();
        await running;

        AssertRequested("a.test/", "a.test/keep", "b.test/", "b.test/keep");
        Assert.True(await control.StatusAsync() is { IsFinished: true, Pages: 4, Queued: 0, Hosts: 2 });
    }

    [Fact]
    public async Task Parked_urls_are_listed_and_requeued()
    {
        Web.Add("a.test/", new Reply(500), Reply.Html("well"));
        await CrawlAsync(Worker(0, "a.test/") with { Retries = 0 });
        await using var control = await ControlAsync();
        Assert.Equal([new ParkedUrl(Web.Url("a.test/"), 1, "status 500")], await control.ParkedAsync().ToListAsync(Cancellation));

        Assert.Equal(1, await control.RequeueParkedAsync());

        Assert.Equal(1, (await CrawlAsync(Worker(1))).Successes);
    }

    [Fact]
    public async Task Deleting_a_crawl_ends_its_workers_and_leaves_no_key()
    {
        await using var control = await PausedCrawlAsync();
        var running = CrawlAsync(Worker(0));
        await JoinedAsync(2);

        await control.DeleteAsync();

        Assert.Contains("deleted", (await Assert.ThrowsAnyAsync<SeineException>(() => running)).Message);
        Assert.Equal("", await (await Servers.SingleAsync()).RunAsync("keys", $"*{Name}*"));
        await Assert.ThrowsAsync<InputException>(ControlAsync);
    }

    private async Task<RedisCrawl> PausedCrawlAsync()
    {
        await CrawlAsync(Worker(0, "a.test/") with { MaxTime = TimeSpan.Zero });
        var control = await ControlAsync();
        await control.PauseAsync();
        return control;
    }
}
