namespace Seine.Cli.Tests;

public sealed class SteeringCommandTests
{
    [Fact]
    public async Task A_folder_is_steered_merged_and_deleted_from_the_command_line()
    {
        using var web = new SimulatedWeb().Add("a.test/", Reply.Links("/bad")).Add("/bad", new Reply(501));
        web.Add("b.test/", Reply.Links("/drop"));
        using var scratch = new TempFolder();
        var folder = scratch["crawl"];
        static async Task<SeineResult> SeineAsync(params string[] words) => (await SeineProcess.RunAsync(words)).Succeeded();
        await SeineAsync("crawl", web.Url("a.test/"), "-o", folder, "--resolve", "*.test=127.0.0.1");

        Assert.Equal([$"{web.Url("a.test/bad")}\t1\tstatus 501"], (await SeineAsync("parked", folder)).Lines);
        await SeineAsync("pause", folder);
        await SeineAsync("add", folder, web.Url("b.test/"));
        await SeineAsync("exclude", folder, "/drop");
        await SeineAsync("resume", folder);
        await SeineAsync("crawl", "-o", folder);

        var merged = (await SeineAsync("merge", folder, "-o", scratch["merged"], "--json")).Json[0];
        Assert.Equal(3, merged.GetProperty("pages").GetInt32());
        Assert.Equal(1, merged.GetProperty("skipped").GetProperty("excluded").GetInt32());
        Assert.Equal(2, (await SeineProcess.RunAsync("delete", folder)).ExitCode);
        await SeineAsync("delete", folder, "--yes");
        Assert.Empty(Directory.GetFileSystemEntries(folder));
    }
}
