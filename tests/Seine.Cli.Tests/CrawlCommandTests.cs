using System.Net;
using System.Net.Sockets;

namespace Seine.Cli.Tests;

public sealed class CrawlCommandTests : IDisposable
{
    private readonly SimulatedWeb web = new();
    private readonly TempFolder scratch = new();

    private string Folder => scratch["crawl"];

    private string Seed => $"http://127.0.0.1:{web.Port}/";

    public void Dispose()
    {
        web.Dispose();
        scratch.Dispose();
    }

    [Fact]
    public async Task The_demo_finds_its_duplicates_and_each_reader_agrees()
    {
        var demo = (await SeineProcess.RunAsync("demo", "-o", Folder)).Succeeded();
        var status = (await SeineProcess.RunAsync("status", Folder, "--json")).Json.Single();
        var unique = await SeineProcess.RunAsync("export", Folder, "--unique");
        var forbidden = await SeineProcess.RunAsync("explain", Folder, unique.Json[0].GetProperty("url") + "crew/roster");

        Assert.Contains($"seine dupes {Folder}", demo.Errors);
        Assert.Equal(
            (8, 2, 4),
            (status.GetProperty("pages").GetInt32(), status.GetProperty("duplicates").GetInt32(), unique.Lines.Length));
        Assert.Contains("Disallow: /crew/", forbidden.Output);
        Assert.StartsWith("OK", (await SeineProcess.RunAsync("verify", Folder)).Succeeded().Output);
    }

    [Theory]
    [InlineData("http://[", "http://[")]
    [InlineData("ftp://a.test/", "ftp://a.test/")]
    [InlineData("a.test --dpeth 1", "Did you mean --depth?")]
    [InlineData("a.test --delay soon", "--delay: 'soon' is not a duration")]
    [InlineData("a.test --per-host 0", "--per-host must be at least 1")]
    [InlineData("a.test --field price=[", "price")]
    [InlineData("--seeds missing.txt", "no seed file missing.txt")]
    [InlineData("--assets", "no crawl in")]
    public async Task Bad_input_gets_one_line_and_makes_no_folder(string arguments, string cause)
    {
        var result = await SeineProcess.RunAsync(["crawl", .. arguments.Split(' '), "--resolve", "*=127.0.0.1", "-o", Folder]);

        Assert.Equal(2, result.ExitCode);
        Assert.Contains(cause, Assert.Single(result.Errors.TrimEnd().Split('\n')));
        Assert.False(Directory.Exists(Folder));
    }

    [Theory]
    [InlineData("thesis.doc", "is not a Seine crawl folder")]
    [InlineData("crawl.db", "is not a Seine database")]
    public async Task A_folder_that_is_not_ours_is_left_alone(string file, string cause)
    {
        File.WriteAllText(scratch[file], "Years of work.");

        var result = await SeineProcess.RunAsync("crawl", Seed, "-o", scratch.Path);

        Assert.Equal(2, result.ExitCode);
        Assert.Contains(cause, result.Errors);
        Assert.Equal("Years of work.", File.ReadAllText(Assert.Single(Directory.GetFileSystemEntries(scratch.Path))));
    }

    [Fact]
    public async Task A_bad_seed_line_is_reported_and_flags_win_over_the_config_file()
    {
        web.Add("/", Reply.Links("/1")).Add("/1", Reply.Links("/2"));
        File.WriteAllText(scratch["crawl.toml"], "depth = 0\noutput = 'crawl'");
        using var seine = new SeineProcess(
            ["crawl", "--seeds", "-", "--config", scratch["crawl.toml"], "--depth", "1"], $"{Seed}\n\nhttp://[\n");

        Assert.Contains(":3:", (await seine.EndAsync()).Succeeded().Errors);
        Assert.Equal(["/robots.txt", "/", "/1"], web.Requests.Select(request => request.Path));
    }

    [Fact]
    public async Task A_crawl_fails_when_no_seed_can_be_fetched()
    {
        using var closed = new Socket(SocketType.Stream, ProtocolType.Tcp);
        closed.Bind(new IPEndPoint(IPAddress.Loopback, 0));

        var result = await SeineProcess.RunAsync(
            "crawl", $"http://127.0.0.1:{((IPEndPoint)closed.LocalEndPoint!).Port}/", "-o", Folder, "--retries", "0");

        Assert.Equal(1, result.ExitCode);
        Assert.Matches("No seed could be fetched.*\n.*refused", result.Errors);
    }

    [Fact]
    public async Task A_running_crawl_can_be_read_but_not_joined_and_a_signal_ends_it_cleanly()
    {
        ServeTree(levels: 6);
        using var seine = new SeineProcess(["crawl", Seed, "-o", Folder, "--delay", "1s"]);
        await UntilAsync(() => web.RequestCount >= 2);

        var second = await SeineProcess.RunAsync("crawl", Seed, "-o", Folder);
        var status = await SeineProcess.RunAsync("status", Folder);
        seine.Signal("TERM");

        Assert.Equal((2, 130), (second.ExitCode, (await seine.EndAsync()).ExitCode));
        Assert.Contains("in use", second.Errors);
        Assert.Contains("running", status.Output);
        await AssertResumesWholeAsync(pages: 127, mostRepeated: 0);
    }

    [Fact]
    public async Task Kills_lose_nothing_and_repeat_little()
    {
        const int Kills = 4;
        ServeTree(levels: 11);
        for (var kill = 1; kill <= Kills; kill++)
        {
            using var seine = new SeineProcess(["crawl", Seed, "-o", Folder, "--per-host", "8", "--delay", "0"]);
            var moment = web.RequestCount + 150 * kill;
            await UntilAsync(() => web.RequestCount >= moment || seine.HasExited);
            seine.Kill();
        }

        await AssertResumesWholeAsync(pages: 4_095, mostRepeated: Kills * (256 + 8));
    }

    [Fact]
    public async Task A_disk_that_fills_gets_one_message_and_the_crawl_resumes()
    {
        ServeTree(levels: 10);
        using var seine =
            new SeineProcess(["crawl", Seed, "-o", Folder], adjust: start => SeineProcess.LimitFileSize(start, 1_500));

        var result = await seine.EndAsync();

        Assert.Equal(1, result.ExitCode);
        Assert.Contains(
            "make room", Assert.Single(result.Errors.Split('\n'), line => line.StartsWith("error", StringComparison.Ordinal)));
        await AssertResumesWholeAsync(pages: 2_047, mostRepeated: 257);
    }

    private static async Task UntilAsync(Func<bool> condition)
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        while (!condition())
        {
            await Task.Delay(5, patience.Token);
        }
    }

    private void ServeTree(int levels) => web.Add("/robots.txt", Reply.NotFound).Fallback = request => Reply.Html(
        $"<p>Page {request.Path}</p>"
        + (request.Path.Length <= levels ? $"<a href={request.Path}a></a><a href={request.Path}b></a>" : ""));

    private async Task AssertResumesWholeAsync(int pages, int mostRepeated)
    {
        (await SeineProcess.RunAsync("crawl", "-o", Folder, "--delay", "0")).Succeeded();
        (await SeineProcess.RunAsync("verify", Folder)).Succeeded();
        Assert.Equal(pages, (await SeineProcess.RunAsync("export", Folder, "--status", "200")).Lines.Length);
        Assert.InRange(web.Requests.Count(request => request.Path != "/robots.txt"), pages, pages + mostRepeated);
    }
}
