using System.Text.Json;
using System.Text.RegularExpressions;
using Seine.Bench.Crawling;
using Seine.Testing;

namespace Seine.Bench.RealSites;

internal sealed class RealSitesBenchmark : IBenchmark
{
    private const string Origin = "http://127.0.0.1";
    private const double LeastShare = 0.99;
    private const int MostRequestsEach = 3;

    /// <summary>A crawl that has made this many requests for each content page is taken to be endless, and is stopped.</summary>
    private const int RunawayRequestsEach = 10;

    private readonly Checks checks = new();
    private readonly List<string> rows = [];

    public string Name => "real-sites";

    public string Summary =>
        "[SITE...] Crawls wikis, a blog, gitweb, a Django admin and three manuals, against their own page lists";

    public async Task<bool> RunAsync(string[] arguments)
    {
        var names = RealSite.All.Select(site => site.Name).ToList();
        if (arguments.Except(names).Any() || !Environment.IsPrivilegedProcess)
        {
            Console.Error.WriteLine($"Run this as root, for its network namespaces. The sites are: {string.Join(", ", names)}.");
            return false;
        }

        await Command.OutputAsync(Command.Need, "wamerican");
        var articles = Articles.Json(File.ReadLines("/usr/share/dict/american-english"));
        var article = JsonElement.Parse(articles).EnumerateArray().Where(each => Text(each, "section") == "guide").ElementAt(7);
        foreach (var site in RealSite.All.Where(site => arguments.Length == 0 || arguments.Contains(site.Name)))
        {
            await new InstalledSite(site).FillAsync(articles);
            var inner =
                site.Inner.Replace("{slug}", Text(article, "slug")).Replace("{title}", Text(article, "title")!.Replace(' ', '_'));
            await CheckAsync(site, site.Front, "/");
            await CheckAsync(site, inner, site.Section);
        }

        Console.WriteLine(
            "\n| Site | From | Content pages | Fetched | Requests | For each | Passed over |\n|---|---|--:|--:|--:|--:|--:|");
        rows.ForEach(Console.WriteLine);
        return checks.AllHeld;
    }

    private async Task CheckAsync(RealSite site, string seed, string? section)
    {
        Console.WriteLine($"{site.Name}, from {seed}");
        var installed = new InstalledSite(site);
        var content = File.ReadLines(installed["content"])
            .Where(page => page.StartsWith(section ?? "/", StringComparison.Ordinal)).ToList();
        using var folder = new TempFolder();
        var requests = await CrawlAsync(installed, seed, folder.Path);
        var status = (await SeineProcess.RunAsync("status", folder.Path, "--json")).Succeeded().Json[0];
        var pages = (await SeineProcess.RunAsync("export", folder.Path, "--status", "200")).Succeeded().Json
            .Select(page => (Path: Uri.UnescapeDataString(Text(page, "url")![Origin.Length..]), Problem: Text(page, "problem")))
            .ToList();
        var found = content.Select(pattern => new Regex($"^({pattern})$"))
            .Select(pattern => pages.FindAll(page => pattern.IsMatch(page.Path))).ToList();
        var missed = content.Where((_, index) => found[index].Count == 0).ToList();
        var (fetched, each, isFront) = (content.Count - missed.Count, (double)requests / content.Count, seed == site.Front);

        checks.That(Text(status, "state") == "finished", $"the crawl ended by itself: its state is {Text(status, "state")}");
        if (section is not null)
        {
            var example = missed is [var first, ..] ? $", but not {first[..Math.Min(first.Length, 120)]}" : "";
            checks.That(fetched > 0
                && fetched >= LeastShare * content.Count, $"it has {fetched} of {content.Count} pages{example}");
        }

        if (isFront)
        {
            checks.That(each <= MostRequestsEach, $"it made {each:F2} requests for each (limit {MostRequestsEach})");
        }

        checks.None(
            found.SelectMany(same => same).Where(page => page.Problem is not null)
                .Select(page => $"{page.Path} ({page.Problem})"),
            "no content page has a problem");
        if (await installed.DamageAsync() is { } damage)
        {
            checks.None(damage, "the session is alive, and every object is as it was");
        }

        var passedOver = status.GetProperty("skipped").TryGetProperty("nothing_new", out var count) ? count.GetInt64() : 0;
        rows.Add($"| {site.Name} | {(isFront ? "Front page" : "Inner page")} | {content.Count} | {fetched} | {requests:N0} "
            + $"| {each:F2} | {passedOver:N0} |");
    }

    /// <summary>Returns how many requests the server logged.</summary>
    private static async Task<int> CrawlAsync(InstalledSite site, string seed, string folder)
    {
        int Requests() => File.ReadLines(site["requests.log"]).Count(line => !line.Contains("OPTIONS *"));
        var most = RunawayRequestsEach * File.ReadLines(site["content"]).Count();
        string[] login = File.Exists(site["cookie"]) ? ["--cookie", await File.ReadAllTextAsync(site["cookie"])] : [];
        using var server = await site.ServeAsync();
        try
        {
            using var seine = new SeineProcess(
                ["crawl", Origin + seed, "-o", folder, "--delay", "0", "--scope", "auto", .. login],
                adjust: start =>
                {
                    Array.ForEach(
                        [start.FileName, $"--net=/proc/{server.Id}/ns/net"], word => start.ArgumentList.Insert(0, word));
                    start.FileName = "nsenter";
                });
            while (!seine.HasExited && Requests() <= most)
            {
                await Task.Delay(TimeSpan.FromSeconds(1));
            }

            if (seine.HasExited)
            {
                (await seine.EndAsync()).Succeeded();
            }

            return Requests();
        }
        finally
        {
            server.Kill(entireProcessTree: true);
            await server.WaitForExitAsync();
        }
    }

    private static string? Text(JsonElement element, string name) =>
        element.TryGetProperty(name, out var value) ? value.GetString() : null;
}
