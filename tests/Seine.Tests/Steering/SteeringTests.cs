using Seine.Steering;
using Seine.Tests.Crawling;

namespace Seine.Tests.Steering;

public sealed class SteeringTests : CrawlTest
{
    [Fact]
    public async Task A_paused_crawl_requests_nothing_and_takes_new_seeds_and_exclusions_before_it_goes_on()
    {
        Web.Add("a.test/", Reply.Links("/keep", "/drop")).Add("/keep", "kept").Add("b.test/", Reply.Links("/keep"));
        await CrawlAsync(From("a.test/") with { MaxPages = 1 });
        await using var control = CrawlControl.Open(Folder);
        Assert.True(await control.PauseAsync());

        var running = await StartPausedAsync();
        await control.AddSeedsAsync([Web.Url("b.test/")]);
        await control.ExcludeAsync("/drop$");
        AssertRequested("a.test/");
        Assert.True(Read(crawl => crawl.Status()) is { IsPaused: true, IsRunning: true });
        Assert.True(await control.ResumeAsync());
        await running;

        AssertRequested("a.test/", "a.test/keep", "b.test/", "b.test/keep");
        Assert.Equal("excluded", FateOf("a.test/drop"));
    }

    [Fact]
    public async Task An_exclusion_outlasts_a_run_and_lifting_it_fetches_what_it_kept_out()
    {
        Web.Add("a.test/", Reply.Links("/x"));
        await CrawlAsync(From("a.test/") with { MaxPages = 1 });
        await using var control = CrawlControl.Open(Folder);
        await control.ExcludeAsync("/x");
        await CrawlAsync(From());
        await CrawlAsync(From());
        AssertRequested("a.test/");

        Assert.True(await control.RemoveExclusionAsync("/x"));
        await CrawlAsync(From());
        AssertRequested("a.test/", "a.test/x");
    }

    [Fact]
    public async Task A_new_seed_takes_in_the_links_that_lay_outside_the_scope()
    {
        Web.Add("a.test/", Reply.Links(Web.Url("b.test/deep")));
        await CrawlAsync(From("a.test/"));
        await using var control = CrawlControl.Open(Folder);
        await control.AddSeedsAsync([Web.Url("b.test/")]);
        await CrawlAsync(From());
        AssertRequested("a.test/", "b.test/", "b.test/deep");
    }

    [Fact]
    public async Task Parked_urls_are_listed_and_requeued()
    {
        Web.Add("a.test/", Reply.Links("/flaky", "/last")).Add("/flaky", new Reply(500), Reply.Html("well"));
        await CrawlAsync(From("a.test/") with { Retries = 0, MaxPages = 2 });
        await using var control = CrawlControl.Open(Folder);
        Assert.Equal(
            [new ParkedUrl(Web.Url("a.test/flaky"), 1, "status 500")], await control.ParkedAsync().ToListAsync(Cancellation));

        Assert.Equal(1, await control.RequeueParkedAsync());
        await CrawlAsync(From());
        Assert.Equal(200, PageAt("a.test/flaky").Status);
    }

    [Fact]
    public async Task Deleting_stops_a_running_crawl_and_leaves_the_files_that_are_not_its_own()
    {
        await CrawlAsync(From("a.test/"));
        await File.WriteAllTextAsync(Path.Combine(Folder, "notes.txt"), "mine", Cancellation);
        await using var control = CrawlControl.Open(Folder);
        await control.PauseAsync();
        var running = await StartPausedAsync();

        await control.DeleteAsync();

        await Assert.ThrowsAsync<SeineException>(() => running);
        Assert.Equal(["notes.txt"], Directory.GetFileSystemEntries(Folder).Select(Path.GetFileName));
    }

    [Fact]
    public async Task Bad_orders_are_refused_whole()
    {
        await CrawlAsync(From("a.test/"));
        await using var control = CrawlControl.Open(Folder);
        await Assert.ThrowsAsync<InputException>(() => control.ExcludeAsync("("));
        await Assert.ThrowsAsync<InputException>(() => control.ExcludeAsync("x|"));
        await Assert.ThrowsAsync<InputException>(() => control.AddSeedsAsync([Web.Url("b.test/"), "http://me:secret@c.test/"]));
        await CrawlAsync(From());
        AssertRequested("a.test/");
    }

    private async Task<Task> StartPausedAsync()
    {
        var paused = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        var running = CrawlAsync(
            From() with { OnProgress = progress => _ = progress.Elapsed.TotalSeconds > 0.3 && paused.TrySetResult() });
        await Task.WhenAny(paused.Task, running);
        Assert.False(running.IsCompleted);
        return running;
    }
}
