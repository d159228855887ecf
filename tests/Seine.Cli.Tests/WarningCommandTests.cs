using System.Text.Json;

namespace Seine.Cli.Tests;

public sealed class WarningCommandTests : IDisposable
{
    private readonly SimulatedWeb web = new();
    private readonly TempFolder scratch = new();

    [Fact]
    public async Task A_crawl_with_gaps_does_not_say_finished_and_status_tells_the_same()
    {
        web.Add("a.test/", "<div id=app></div><script src=/main.js></script>");

        var crawl = (await SeineProcess.RunAsync("crawl", web.Url("a.test/"), "-o", scratch["site"], "--resolve", web.Resolve[0]))
            .Succeeded();
        var text = (await SeineProcess.RunAsync("status", scratch["site"])).Succeeded().Output;
        var json = JsonElement.Parse((await SeineProcess.RunAsync("status", scratch["site"], "--json")).Succeeded().Output);
        var page = JsonElement.Parse((await SeineProcess.RunAsync("export", scratch["site"])).Succeeded().Output);

        var warning = Assert.Single(json.GetProperty("warnings").EnumerateArray());
        Assert.DoesNotContain("Finished", crawl.Errors, StringComparison.Ordinal);
        Assert.All([crawl.Errors, text], told => Assert.Contains(
            $"needs_browser: 1 URL, such as {web.Url("a.test/")}\n    {warning.GetProperty("advice")}", told,
            StringComparison.Ordinal));
        Assert.Equal(
            ("finished", "needs_browser", 1, "needs_browser"),
            ($"{json.GetProperty("state")}", $"{warning.GetProperty("code")}", warning.GetProperty("count").GetInt32(),
                $"{page.GetProperty("problem")}"));
    }

    [Fact]
    public async Task Without_a_folder_a_crawl_is_named_after_its_site_and_widens_its_scope()
    {
        web.Add("www.a.test/guide/start", Reply.Links("/guide/config")).Add("www.a.test/guide/config", "<p>Settings");
        using var crawl = new SeineProcess(
            ["crawl", web.Url("www.a.test/guide/start"), "--resolve", web.Resolve[0], "--json"],
            adjust: start => start.WorkingDirectory = scratch.Path);

        var ended = (await crawl.EndAsync()).Succeeded();

        Assert.Equal(
            (2, 0), (ended.Json[0].GetProperty("pages").GetInt32(), ended.Json[0].GetProperty("warnings").GetArrayLength()));
        Assert.True(File.Exists(scratch[$"a.test_{web.Port}/crawl.db"]));
    }

    public void Dispose()
    {
        web.Dispose();
        scratch.Dispose();
    }
}
