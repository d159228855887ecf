using Seine.Testing;

namespace Seine.Bench.Crawling;

internal sealed class SitesBenchmark : IBenchmark
{
    private const int Kills = 10;

    /// <summary>What a kill may repeat: the uncommitted pages, and the requests in flight.</summary>
    private const int MostRepeats = 256 + 16;

    private readonly Checks checks = new();

    public string Name => "sites";

    public string Summary => "[SITE|politeness...] Checks crawls of real sites against wget -r, SIGKILL, warcio and nginx's log";

    public async Task<bool> RunAsync(string[] arguments)
    {
        string[] parts = [.. Site.All.Select(site => site.Name), "politeness"];
        if (arguments.Except(parts).Any())
        {
            Console.Error.WriteLine($"The parts to choose from are: {string.Join(", ", parts)}.");
            return false;
        }

        await Command.OutputAsync(Command.Need, "wget", "strace");
        foreach (var part in arguments.Length > 0 ? parts.Intersect(arguments) : parts)
        {
            Console.WriteLine(part);
            var site = Site.All.FirstOrDefault(site => site.Name == part);
            await (site is null ? Politeness.CheckAsync(checks) : CheckAsync(site));
        }

        return checks.AllHeld;
    }

    private async Task CheckAsync(Site site)
    {
        using var nginx = await Nginx.ServeAsync(site);
        using var folder = new TempFolder();
        var wget = $"wget -q -r -l inf -np --no-proxy --follow-tags=a,area,frame,iframe,meta --delete-after {nginx.Url}";
        await Usage.OfAsync(folder, wget.Split(' '));
        var reachable = Paths(await nginx.TakeLastHitsAsync()).ToHashSet();

        // A DNS query would show as a connection too.
        await Usage.OfAsync(folder,
        [
            .. "strace -f -qq --seccomp-bpf -e trace=connect -o connections".Split(' '),
            SeineProcess.ProgramPath, .. CrawlBenchmark.FullSpeed(nginx.Url, "whole"),
        ]);
        var fetched = Paths(await nginx.TakeLastHitsAsync());
        var toNginx = File.ReadLines(folder["connections"]).Where(line => line.Contains("AF_INET"))
            .ToLookup(line => line.Contains($"htons({nginx.Port})") && line.Contains("\"127.0.0.1\""));
        checks.None(Differences(reachable, fetched), $"the {reachable.Count:N0} URLs of wget -r were fetched, and no other");
        checks.None(fetched.GroupBy(path => path).SelectMany(same => same.Skip(1)), "each was requested once");
        checks.That(toNginx[true].Any() && !toNginx[false].Any(), $"{toNginx[false].Count()} connections went past nginx");
        var status = (await SeineProcess.RunAsync("status", folder["whole"], "--json")).Succeeded().Json[0];
        checks.None(status.GetProperty("warnings").EnumerateArray().Select(warning => $"{warning}"), "no page has a problem");
        await Archives.CheckAsync(checks, site, folder["whole"]);

        await CheckKillsAsync(nginx, folder["killed"], reachable.Count);
        var (whole, killed) = (await PagesAsync(folder["whole"]), await PagesAsync(folder["killed"]));
        checks.That(whole.Count == reachable.Count, $"the catalog holds {whole.Count:N0} of them");
        checks.None(Differences(whole, killed), "the killed crawl ended with the same URLs, statuses and digests");
        await Archives.CheckAsync(checks, site, folder["killed"]);
    }

    /// <summary>The moments are random points in the crawl's progress, so that they fall inside it on any machine.</summary>
    private async Task CheckKillsAsync(Nginx nginx, string crawl, int pages)
    {
        List<List<string>> runs = [];
        HashSet<string> seen = [];
        var kills = 0;
        foreach (var moment in Enumerable.Range(0, Kills).Select(_ => Random.Shared.Next(pages * 3 / 4)).Order())
        {
            using var seine = new SeineProcess(CrawlBenchmark.FullSpeed(nginx.Url, crawl));
            List<string> run = [];
            while (!seine.HasExited && (run.Count == 0 || seen.Count < moment))
            {
                await Task.Delay(1);
                Note(run, nginx.TakeHits());
            }

            seine.Signal("KILL");
            kills += (await seine.EndAsync()).ExitCode == 128 + 9 ? 1 : 0;
            Note(run, await nginx.TakeLastHitsAsync());
            runs.Add(run);
        }

        (await SeineProcess.RunAsync(CrawlBenchmark.FullSpeed(nginx.Url, crawl))).Succeeded();
        runs.Add(Paths(await nginx.TakeLastHitsAsync()));
        var repeats = runs.Select((run, index) => run.Intersect(runs.Skip(index + 1).SelectMany(later => later)).Count()).Max();
        checks.That(kills == Kills, $"SIGKILL ended {kills} runs in mid-crawl");
        checks.That(repeats <= MostRepeats, $"a kill repeated at most {repeats} requests (limit {MostRepeats})");

        void Note(List<string> run, List<Hit> hits)
        {
            run.AddRange(Paths(hits));
            seen.UnionWith(Paths(hits));
        }
    }

    private static List<string> Paths(List<Hit> hits) => [.. hits.Where(hit => hit.IsPage).Select(hit => hit.Path)];

    private static async Task<List<string>> PagesAsync(string crawl) =>
    [
        .. (await SeineProcess.RunAsync("export", crawl)).Succeeded().Json
            .Select(page => $"{page.GetProperty("url")},{page.GetProperty("status")},{page.GetProperty("digest")}"),
    ];

    private static IEnumerable<string> Differences(IReadOnlyCollection<string> expected, IReadOnlyCollection<string> actual) =>
        expected.Except(actual).Select(missing => $"-{missing}").Concat(actual.Except(expected).Select(extra => $"+{extra}"));
}
