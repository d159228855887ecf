namespace Seine.Cli.Tests;

public sealed class ChangeCommandTests : IDisposable
{
    private readonly SimulatedWeb web = new SimulatedWeb().Add("/", Reply.Html("<p>It is red"), Reply.Html("<p>It is \e[2Jblue"));
    private readonly TempFolder folder = new();

    private string Crawl => folder["crawl"];

    private string Url => web.Url("127.0.0.1/");

    public void Dispose()
    {
        web.Dispose();
        folder.Dispose();
    }

    [Fact]
    public async Task A_recrawl_is_listed_and_its_words_cannot_drive_the_terminal()
    {
        await RunAsync("crawl", Url, "-o", Crawl);
        await RunAsync("recrawl", Crawl, "--all");

        var change = Assert.Single((await RunAsync("changes", Crawl, "--json")).Json);
        var diff = (await RunAsync("diff", Crawl, Url)).Output;

        Assert.Equal((Url, "updated"), (change.GetProperty("url").GetString(), change.GetProperty("change").GetString()));
        Assert.Contains("It is [-red-]{+", diff);
        Assert.DoesNotContain('\e', diff);
    }

    [Fact]
    public async Task A_watch_is_added_to_a_new_folder_and_its_alert_comes_to_the_inbox()
    {
        await RunAsync("watch", "add", Crawl, Url, "--owner", "ana", "--keyword", "red=3", "--keyword", "green");
        await RunAsync("watch", "run", Crawl, "--once");

        var alert = Assert.Single((await RunAsync("watch", "inbox", Crawl, "--json")).Json);

        Assert.Equal(("ana", 75), (alert.GetProperty("owner").GetString(), alert.GetProperty("relevance").GetInt32()));
        Assert.Equal(2, (await SeineProcess.RunAsync("watch", "remove", Crawl, "7")).ExitCode);
    }

    private static async Task<SeineResult> RunAsync(params string[] arguments) =>
        (await SeineProcess.RunAsync(arguments)).Succeeded();
}
