using System.Text.RegularExpressions;
using Seine.Bench.Crawling;
using Seine.Crawling;
using Seine.Freshness;
using Seine.Testing;

namespace Seine.Bench.Freshness;

internal sealed partial class RecrawlBenchmark : IBenchmark
{
    private const int Kills = 5;

    private readonly Checks checks = new();
    private readonly Random random = new(1);
    private int edits;

    public string Name => "recrawl";

    public string Summary =>
        "[SITE] Edits a copy of a real site under nginx, and checks recrawl, changes and prune, with SIGKILL";

    public async Task<bool> RunAsync(string[] arguments)
    {
        var original = Site.All.Single(site => site.Name == arguments.FirstOrDefault(Site.PostgreSql.Name));
        using var folder = new TempFolder();
        await Command.OutputAsync(Command.Need, original.Package);
        await Command.OutputAsync("sh", "-c", "cp -RpL \"$0\" \"$1\" 2>/dev/null; test -d \"$1\"", original.Root, folder["site"]);
        var site = original with { Root = folder["site"] };
        using var nginx = await Nginx.ServeAsync(site);
        var crawl = folder["crawl"];

        var first = await Usage.OfAsync(folder, [SeineProcess.ProgramPath, .. CrawlBenchmark.FullSpeed(nginx.Url, crawl)]);
        var firstBytes = (await nginx.TakeLastHitsAsync()).Sum(hit => hit.Bytes);
        var again = await Usage.OfAsync(folder, SeineProcess.ProgramPath, "recrawl", crawl, "--all");
        var share = (double)(await nginx.TakeLastHitsAsync()).Sum(hit => hit.Bytes) / firstBytes;
        checks.That(
            share < 0.05, $"the unchanged site moved {share * 100:0.0}% of the bytes, requests and headers included (under 5%)");
        checks.That(
            again.CpuSeconds * 3 < first.CpuSeconds,
            $"it took {again.CpuSeconds:0.00} CPU-seconds against {first.CpuSeconds:0.00}: "
            + $"{again.CpuSeconds / first.CpuSeconds:0.00} (under a third)");

        await CheckWarmAsync(nginx, folder);
        var pages = (await SeineProcess.RunAsync("export", crawl, "--status", "200")).Succeeded().Json
            .Select(page => new StoredPage(
                $"{page.GetProperty("url")}", site.FileAt($"{page.GetProperty("url")}") ?? "", $"{page.GetProperty("text")}"))
            .Where(page => page.File.EndsWith(".html", StringComparison.Ordinal) && Path.GetFileName(page.File) != "index.html")
            .OrderBy(_ => random.Next()).ToList();
        await CheckEditsAsync(crawl, pages);
        pages.RemoveAll(page => !File.Exists(page.File));
        await CheckNoiseAsync(crawl, pages);
        await CheckKillsAsync(crawl, pages, nginx);
        await CheckPruningAsync(crawl);
        return checks.AllHeld;
    }

    /// <summary>The same pair through the library, once the runtime has loaded and compiled it, as in a service.</summary>
    private async Task CheckWarmAsync(Nginx nginx, TempFolder folder)
    {
        static async Task<double> CpuSecondsAsync(Func<Task> work)
        {
            var before = Environment.CpuUsage.TotalTime;
            await work();
            return (Environment.CpuUsage.TotalTime - before).TotalSeconds;
        }

        List<(double Crawl, double Recrawl)> rounds = [];
        for (var round = 0; round < 8; round++)
        {
            var options = new CrawlOptions { Folder = folder[$"warm{round}"], Delay = TimeSpan.Zero, PerHost = 16 };
            rounds.Add((
                await CpuSecondsAsync(() => Crawler.RunAsync(options with { Seeds = [nginx.Url] })),
                await CpuSecondsAsync(() => Recrawler.RunAsync(options, RecrawlMode.All))));
        }

        var (crawl, recrawl) = (rounds[^4..].Average(round => round.Crawl), rounds[^4..].Average(round => round.Recrawl));
        checks.That(recrawl * 3 < crawl, $"in a warm process, {recrawl:0.00} against {crawl:0.00}: {recrawl / crawl:0.00}");
    }

    private async Task CheckEditsAsync(string crawl, List<StoredPage> pages)
    {
        var edited = pages.Skip(10).Where(EditOneWord).Take(50).ToList();
        List<string> expected =
            [.. edited.Select(page => $"updated {page.Url}"), .. pages.Take(10).Select(page => $"gone {page.Url}")];
        pages.Take(10).ToList().ForEach(page => File.Delete(page.File));
        foreach (var (i, parent) in edited.Take(10).Index())
        {
            await File.WriteAllTextAsync(
                Path.Combine(Path.GetDirectoryName(parent.File)!, $"added{i}.html"), $"<p>Added page number {i}.");
            Rewrite(parent.File, html => html.Replace("</body>", $"<a href=\"added{i}.html\">More</a></body>"));
            expected.Add($"new {new Uri(new Uri(parent.Url), $"added{i}.html")}");
        }

        await ExpectAsync(crawl, expected, "changes lists the 50 edited, 10 added and 10 deleted pages, and no other");
    }

    private async Task CheckNoiseAsync(string crawl, List<StoredPage> pages)
    {
        Func<string>[] footers =
        [
            () => $"<p>Page generated at {DateTime.UtcNow.AddSeconds(random.Next(999)):R}</p>",
            () => $"<div>{DateTime.UtcNow.AddSeconds(random.Next(999)):u}</div>",
            () => $"<small>Request ID: {Guid.NewGuid():N}</small><input type=hidden name=csrf value={Guid.NewGuid()}>",
            () => $"<div class=\"ad\">Buy {(char)('a' + random.Next(26))}-brand shoes, now {random.Next(99)}% off</div>",
        ];
        for (var round = 0; round < 2; round++)
        {
            foreach (var (i, page) in pages.Index())
            {
                Rewrite(page.File, html => Footer().Replace(html, $"<!--footer-->{footers[i % footers.Length]()}</body>", 1));
            }

            await (round == 0 ? SeineProcess.RunAsync("recrawl", crawl, "--all")
                : ExpectAsync(
                    crawl, [], $"another stamp, token or advert after the content of {pages.Count:N0} pages is no change"));
        }
    }

    private async Task CheckKillsAsync(string crawl, List<StoredPage> pages, Nginx nginx)
    {
        var expected = pages.Where(EditOneWord).Select(page => $"updated {page.Url}").ToList();
        var kills = 0;
        for (var run = 0; run < Kills; run++)
        {
            await nginx.TakeLastHitsAsync();
            using var seine = new SeineProcess(["recrawl", crawl, "--all"]);
            for (var left = random.Next(1, pages.Count / 3); left > 0 && !seine.HasExited; left -= nginx.TakeHits().Count)
            {
                await Task.Delay(1);
            }

            seine.Signal("KILL");
            if ((await seine.EndAsync()).ExitCode == 0)
            {
                break;
            }

            kills++;
        }

        await ExpectAsync(crawl, expected,
            $"a one-word edit in each of {expected.Count:N0} pages is listed once, after {kills} kills", kills == Kills);
    }

    private async Task CheckPruningAsync(string crawl)
    {
        long Size() => new DirectoryInfo($"{crawl}/warc").GetFiles().Sum(file => file.Length);
        async Task<string> ExportAsync() => (await SeineProcess.RunAsync("export", crawl)).Succeeded().Output;

        var (size, pages, kills, sound) = (Size(), await ExportAsync(), 0, true);
        for (var run = 0; run < Kills; run++)
        {
            using var seine = new SeineProcess(["prune", crawl]);
            var files = Directory.GetFiles($"{crawl}/warc");
            SpinWait.SpinUntil(() => seine.HasExited || Directory.GetFiles($"{crawl}/warc").Except(files).Any());
            await Task.Delay(run * run * 10);
            seine.Signal("KILL");
            kills += (await seine.EndAsync()).ExitCode == 0 ? 0 : 1;
            sound &= (await SeineProcess.RunAsync("verify", crawl)).ExitCode == 0;
        }

        (await SeineProcess.RunAsync("prune", crawl)).Succeeded();
        checks.That(sound && kills > 0 && (await SeineProcess.RunAsync("verify", crawl)).ExitCode == 0,
            $"verify passed after each of {kills} kills of prune");
        checks.That(pages == await ExportAsync()
            && Size() < size / 2, $"the export is the same, and the archive went from {size / 1e6:0.0} to {Size() / 1e6:0.0} MB");
    }

    private async Task ExpectAsync(string crawl, List<string> expected, string what, bool recrawls = true)
    {
        if (recrawls)
        {
            (await SeineProcess.RunAsync("recrawl", crawl, "--all")).Succeeded();
        }

        var listed = (await SeineProcess.RunAsync("changes", crawl, "--json")).Succeeded().Json
            .Select(change => $"{change.GetProperty("change")} {change.GetProperty("url")}").ToList();
        checks.None([.. expected.Except(listed)
            .Select(missed => $"-{missed}"), .. listed.Where(change => !expected.Remove(change))], what);
    }

    /// <summary>Replaces a word of the main text that stands once in the file, and returns whether there is one.</summary>
    private bool EditOneWord(StoredPage page)
    {
        var once = Word().Matches(File.ReadAllText(page.File)).CountBy(match => match.Value).Where(word => word.Value == 1)
            .Select(word => word.Key);
        var words = once.Intersect(Word().Matches(page.Text).Select(match => match.Value)).ToList();
        if (words.Count > 0)
        {
            var word = words[random.Next(words.Count)];
            Rewrite(page.File, html => Word().Replace(html, match => match.Value == word ? "zebra" : match.Value));
        }

        return words.Count > 0;
    }

    /// <summary>
    /// nginx makes its ETag from the size and the second of the last change, so each edit gets a second of its own.
    /// </summary>
    private void Rewrite(string file, Func<string, string> edit)
    {
        File.WriteAllText(file, edit(File.ReadAllText(file)));
        File.SetLastWriteTimeUtc(file, DateTime.UnixEpoch.AddYears(54).AddSeconds(++edits));
    }

    [GeneratedRegex(@"\b[a-z]{4,}\b")]
    private static partial Regex Word();

    [GeneratedRegex("(<!--footer-->.*)?</body>")]
    private static partial Regex Footer();

    private sealed record StoredPage(string Url, string File, string Text);
}
