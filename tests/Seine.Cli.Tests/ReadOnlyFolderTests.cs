using System.Diagnostics;
using Seine.Catalog;
using Seine.Storage;

namespace Seine.Cli.Tests;

public sealed class ReadOnlyFolderTests : IDisposable
{
    private readonly TempFolder scratch = new();
    private readonly SimulatedWeb web = new SimulatedWeb().Add("/", "<main>The harbour is being dredged.</main>");

    private string Folder => scratch["crawl"];

    private string Url => $"http://127.0.0.1:{web.Port}/";

    public void Dispose()
    {
        Chmod("u+w");
        scratch.Dispose();
        web.Dispose();
    }

    [Fact]
    public async Task Readers_work_and_writers_name_the_cause()
    {
        await CrawlAsync();
        Chmod("a-w");

        (string[] Command, string Shown)[] readers =
        [
            (["export", Folder], "dredged"), (["search", Folder, "harbour"], Url), (["status", Folder, "--json"], "pages"),
            (["verify", Folder], ""), (["watch", "list", Folder], ""), (["watch", "inbox", Folder], ""),
        ];
        await Task.WhenAll(readers.Select(async reader =>
            Assert.Contains(reader.Shown, (await RunAsync(reader.Command)).Succeeded().Output)));

        string[][] writers =
        [
            ["crawl", Url, "-o", Folder], ["prune", Folder], ["pause", Folder], ["watch", "add", Folder, Url],
            ["crawl", Url, "-o", Path.Combine(Folder, "new")],
        ];
        Assert.All(await Task.WhenAll(writers.Select(RunAsync)), result =>
        {
            Assert.Equal(1, result.ExitCode);
            Assert.Contains("is read-only", result.Errors);
        });
    }

    [Fact]
    public async Task A_copy_of_a_running_crawl_is_read_with_its_log_and_its_old_search_index()
    {
        await CrawlAsync();
        (await SeineProcess.RunAsync("search", Folder, "harbour")).Succeeded();
        var copy = Directory.CreateDirectory(scratch["copy"]).FullName;
        using (var catalog = Database.OpenToWrite(new FolderLayout(Folder).Catalog, FeatureList.Schema.Catalog))
        {
            catalog.Execute("UPDATE urls SET url = url || 'only-in-the-log'");
            Array.ForEach(
                ["crawl.db", "crawl.db-wal", "search.db"],
                name => File.Copy(Path.Combine(Folder, name), Path.Combine(copy, name)));
        }

        Chmod("a-w");

        Assert.Contains("only-in-the-log", (await RunAsync(["search", copy, "harbour"])).Succeeded().Output);
    }

    // Root may write anywhere, until it gives up that right.
    private static async Task<SeineResult> RunAsync(string[] arguments)
    {
        using var seine = new SeineProcess(arguments, adjust: start =>
        {
            if (Environment.IsPrivilegedProcess)
            {
                Array.ForEach([start.FileName, "--bounding-set=-dac_override"], word => start.ArgumentList.Insert(0, word));
                start.FileName = "setpriv";
            }
        });
        return await seine.EndAsync();
    }

    private async Task CrawlAsync() => (await SeineProcess.RunAsync("crawl", Url, "-o", Folder, "--delay", "0")).Succeeded();

    private void Chmod(string mode)
    {
        using var chmod = Process.Start("chmod", ["-R", mode, scratch.Path]);
        chmod.WaitForExit();
    }
}
