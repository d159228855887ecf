using System.Collections.Concurrent;
using System.Globalization;
using Seine.Catalog;
using Seine.Crawling;
using Seine.Redis;
using Seine.Scoping;
using Seine.Testing;

namespace Seine.Bench.Cluster;

/// <summary>Crawls with two workers through an unplanned failover to a lagging replica. The old master returns.</summary>
internal sealed class FailoverBenchmark : IBenchmark
{
    private const int Pages = 200;

    private static readonly OrderedDictionary<string, Func<Task<IFailingRedis>>> Setups = new()
    {
        ["pair"] = async () => await RedisPair.StartAsync(),
        ["sentinel"] = async () => await RedisPair.StartAsync(sentinels: 3),
        ["cluster"] = async () => await RedisCluster.StartAsync(
            "--appendonly", "yes", "--cluster-node-timeout", "2000", "--cluster-replica-validity-factor", "0"),
    };

    public string Name => "failovers";

    public string Summary =>
        "Whether shared crawls come whole through unplanned failovers. [pair|sentinel|cluster...] [TIMES EACH]";

    public async Task<bool> RunAsync(string[] arguments)
    {
        await Command.OutputAsync(Command.Need, "redis-server");
        var numbers = arguments.ToLookup(argument => argument.All(char.IsAsciiDigit));
        var times = numbers[true].Select(number => int.Parse(number, CultureInfo.InvariantCulture)).FirstOrDefault(10);
        if (numbers[false].Except(Setups.Keys).Any())
        {
            await Console.Error.WriteLineAsync($"The setups are {string.Join(", ", Setups.Keys)}.");
            return false;
        }

        // Most of a failover is waiting, so the setups run side by side.
        var setups = numbers[false].Any() ? numbers[false] : Setups.Keys;
        return (await Task.WhenAll(setups.Select(setup => RepeatAsync(setup, times)))).All(isWhole => isWhole);
    }

    private static async Task<bool> RepeatAsync(string setup, int times)
    {
        List<Outcome> outcomes = [];
        while (outcomes.Count < times)
        {
            outcomes.Add(await CrawlAsync(setup));
            var (stored, finished, _, repeats) = outcomes[^1];
            Console.WriteLine($"{setup} {outcomes.Count}: {stored} pages, {repeats} repeats{(finished ? "" : ", not finished")}");
        }

        Console.WriteLine(
            $"{setup}: {outcomes.Count(outcome => outcome.IsWhole)} of {times} crawls finished with all {Pages} pages. "
            + $"Workers put back lost writes in {outcomes.Count(outcome => outcome.PutBack)}, and repeated "
            + $"{outcomes.Average(outcome => outcome.Repeats):N0} requests a crawl.");
        return outcomes.TrueForAll(outcome => outcome.IsWhole);
    }

    private static async Task<Outcome> CrawlAsync(string setup)
    {
        using var redis = await Setups[setup]();
        using var web = new SimulatedWeb();
        using var scratch = new TempFolder();
        using var stop = new CancellationTokenSource(TimeSpan.FromMinutes(5));
        var (site, notices) = (new GatedSite(web, Pages), new ConcurrentQueue<string>());
        string[] folders = [scratch["worker0"], scratch["worker1"]];
        var running = Task.WhenAll(folders.Select(folder => Crawler.RunAsync(
            new CrawlOptions
            {
                Folder = folder,
                Seeds = [web.Url(site.Pages[0])],
                Scope = CrawlScope.All,
                Delay = TimeSpan.Zero,
                Fetch = new() { Resolve = web.Resolve },
                Sharing = new() { Lease = TimeSpan.FromSeconds(5) },
                OnNotice = notices.Enqueue,
            }.OnRedis(redis.Address, "failover"),
            stop.Token)));

        var failing = site.FailOverAsync(redis);
        await (await Task.WhenAny(failing, running));
        await failing;

        // The workers get the time to go back to the old master.
        await Task.Delay(TimeSpan.FromSeconds(2));
        site.AnswerAll();
        var statuses = await running;
        return new Outcome(
            folders.SelectMany(StoredIn).Distinct().Count(),
            statuses.All(status => status is { LastRun.Ending: CrawlEnding.Finished, Warnings: [] }),
            notices.Any(notice => notice.StartsWith("Redis went back in time", StringComparison.Ordinal)),
            web.Requests.Where(request => request.Path != "/robots.txt")
                .CountBy(request => request.Page).Sum(page => page.Value - 1));
    }

    private static List<string> StoredIn(string folder)
    {
        using var crawl = CrawlFolder.Open(folder);
        return [.. crawl.Pages().Where(page => page.Status == 200).Select(page => page.Url)];
    }

    private sealed record Outcome(int Stored, bool Finished, bool PutBack, int Repeats)
    {
        public bool IsWhole => Finished && Stored == Pages;
    }
}
