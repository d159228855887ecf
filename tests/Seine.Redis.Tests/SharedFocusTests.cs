using Seine.Scoping;

namespace Seine.Redis.Tests;

public sealed class SharedFocusTests(Servers servers) : TeamTest(servers)
{
    [Fact]
    public async Task The_bandwidth_cap_holds_for_all_workers_together()
    {
        string[] pages = [.. Enumerable.Range(0, 40).Select(host => $"h{host}.test/file")];
        Web.Add("/file", Reply.Bytes(new byte[10_000], "image/png"));

        var ends = await CrawlTogetherAsync(Worker(0, pages) with { Bandwidth = 100_000, Concurrency = 2 });

        // Four seconds of bytes, less the six responses that may be unread when the last is requested.
        Assert.True(Web.Requests[^1].Started - Web.Requests[0].Started >= TimeSpan.FromSeconds(3.2));
        Assert.Equal(40, ends.Sum(end => end.Successes));
    }

    [Fact]
    public async Task A_barren_branch_runs_out_of_energy_whichever_worker_takes_each_page()
    {
        Web.Fallback = request => Reply.Html($"<p>On parking.</p><a href={Web.Url($"x{request.Host}/")}></a>");

        await CrawlTogetherAsync(Worker(0, "h.test/") with { Scope = CrawlScope.All, Topic = new() { Words = "herring" } });

        AssertRequested("h.test/", "xh.test/", "xxh.test/", "xxxh.test/", "xxxxh.test/");
    }
}
