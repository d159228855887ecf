namespace Seine.Cli.Tests;

public sealed class FullDiskTests
{
    [Fact]
    public async Task A_stopped_crawl_can_be_read_where_nothing_more_can_be_written()
    {
        using var scratch = new TempFolder();
        using var web = new SimulatedWeb().Add("/", "<p>Still here.");
        (await SeineProcess.RunAsync("crawl", $"http://127.0.0.1:{web.Port}/", "-o", scratch.Path)).Succeeded();

        using var export = new SeineProcess(["export", scratch.Path], adjust: start => SeineProcess.LimitFileSize(start, 0));

        Assert.Equal("Still here.", Assert.Single((await export.EndAsync()).Succeeded().Json).GetProperty("text").GetString());
    }
}
