using Seine.Testing;

namespace Seine.Bench.Crawling;

/// <summary>Checks the limits on a host by the server's own log.</summary>
internal static class Politeness
{
    /// <summary>nginx logs whole milliseconds, of a clock that it reads once for each batch of events.</summary>
    private const int ClockSlack = 2;

    public static async Task CheckAsync(Checks checks)
    {
        var hosts = await CrawlAsync(hosts: 100, slow: false, "--delay", "1s", "--max-time", "20s");
        var all = hosts.SelectMany(hits => hits).ToList();
        var rate = 1000.0 * all.Count(hit => hit.IsPage) / (all.Max(hit => hit.Ended) - all.Min(hit => hit.Started));
        checks.That(hosts.Count == 100 && rate >= 90, $"{hosts.Count} hosts at --delay 1s: {rate:F1} pages/s (least: 90)");
        checks.That(ShortestGap(hosts) >= 1000 - ClockSlack, $"the shortest gap on a host was {ShortestGap(hosts)} ms");

        hosts = await CrawlAsync(hosts: 3, slow: true, "--delay", "50ms", "--per-host", "4", "--max-time", "5s");
        checks.That(
            ShortestGap(hosts) >= 50 - ClockSlack, $"--delay 50ms --per-host 4: the shortest gap was {ShortestGap(hosts)} ms");

        foreach (var limit in (int[])[1, 4])
        {
            hosts = await CrawlAsync(hosts: 3, slow: true, "--delay", "0", "--per-host", $"{limit}", "--max-time", "5s");
            var most = hosts.Max(MostOpen);
            checks.That(most == limit, $"--per-host {limit}: at most {most} open at once on a host");
        }
    }

    private static int MostOpen(List<Hit> hits) =>
        hits.Max(hit => hits.Count(other => other.Started <= hit.Started && hit.Started < other.Ended));

    /// <summary>The least time from the end of a response to the host's next request. Requests that overlap have none.</summary>
    private static long ShortestGap(List<List<Hit>> hosts) =>
        hosts.Min(hits => hits.Zip(hits.Skip(1), (earlier, later) => later.Started - earlier.Ended).Min());

    private static async Task<List<List<Hit>>> CrawlAsync(int hosts, bool slow, params string[] flags)
    {
        using var nginx = await Nginx.ServeAsync(Site.PostgreSql, slow);
        using var folder = new TempFolder();
        var seeds = Enumerable.Range(1, hosts).Select(host => $"http://h{host}.test:{nginx.Port}/");
        string[] command = ["crawl", .. seeds, "-o", folder["crawl"], "--resolve", "*.test=127.0.0.1", .. flags];
        (await SeineProcess.RunAsync(command)).Succeeded();
        var log = await nginx.TakeLastHitsAsync();
        return [.. log.OrderBy(hit => hit.Started).GroupBy(hit => hit.Host, (_, hits) => hits.ToList())];
    }
}
