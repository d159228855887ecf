using Seine.Catalog;
using Seine.Scoping;

namespace Seine.Redis.Tests;

public sealed class SharedWarningTests(Servers servers) : TeamTest(servers)
{
    [Fact]
    public async Task A_host_that_was_set_aside_is_a_warning_of_every_worker_and_of_the_shared_status()
    {
        Web.Add("a.test/", Reply.Links(Web.Url("b.test/1"), Web.Url("b.test/2")));
        Web.Add("b.test/robots.txt", Reply.Text("User-agent: *\nCrawl-delay: 3600"));

        var statuses = await CrawlTogetherAsync(Worker(0, "a.test/") with { Scope = CrawlScope.All });
        var shared = (await SeineProcess.RunAsync("status", "--redis", Redis, "--name", Name, "--json")).Succeeded().Json[0];

        Assert.All(statuses, status => Assert.Equal(("host_set_aside", 2, Web.Url("b.test/1")), Only(status.Warnings)));
        var warning = Assert.Single(shared.GetProperty("warnings").EnumerateArray());
        Assert.Equal(("host_set_aside", 2), (warning.GetProperty("code").GetString(), warning.GetProperty("count").GetInt32()));
        Assert.EndsWith("--change-settings --max-wait 1h", warning.GetProperty("advice").GetString());
    }

    [Fact]
    public async Task URLs_that_a_limit_left_queued_are_a_warning_until_they_are_fetched()
    {
        Web.Add("a.test/", Reply.Links("/1", "/2")).Add("a.test/1", "One.").Add("a.test/2", "Two.");

        var limited = await CrawlAsync(Worker(0, "a.test/") with { MaxPages = 1 });

        await using var control = await ControlAsync();
        Assert.Equal(("max_pages", 2, Web.Url("a.test/1")), Only(limited.Warnings));
        Assert.Equal(Only(limited.Warnings), Only((await control.StatusAsync()).Warnings));
        var raised = Bare(0) with { MaxPages = 10 };
        Assert.Empty((await CrawlAsync(raised with { Sharing = raised.Sharing with { ChangeSettings = true } })).Warnings);
        Assert.Empty((await control.StatusAsync()).Warnings);
    }

    private static (string, long, string) Only(IReadOnlyList<CrawlWarning> warnings) =>
        Assert.Single(warnings) is var warning ? (warning.Code, warning.Count, warning.Example) : default;
}
