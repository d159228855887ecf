using System.Globalization;
using Seine.Frontier;
using Seine.Redis.Frontier;
using Seine.Redis.Wire;
using Seine.Sharing;
using Seine.Testing;
using Seine.Urls;
using Seine.Visiting;

namespace Seine.Bench.Cluster;

/// <summary>
/// Drives the frontier as four workers do, with no fetching, and reads what it costs Redis. Every link is sent, where a worker's
/// cache would answer for most.
/// </summary>
internal sealed class Capacity(int pages)
{
    private const int Goal = 4_000;
    private const int BatchSize = 50;

    private int found;
    private int done;

    public static async Task<long> MemoryOfAsync(RedisServer redis) =>
        long.Parse((await redis.InfoAsync("used_memory"))!, CultureInfo.InvariantCulture);

    public async Task<bool> RunAsync()
    {
        var steady = await MeasureAsync(newLinks: 1);
        await MeasureAsync(newLinks: WideWeb.Links);
        return steady >= Goal;
    }

    private static Candidate UrlOf(int number) =>
        new(WebUrl.FromHref(HrefOf(number)), 3) { Referrer = HrefOf(number / 4), Priority = -3 };

    // About 60 bytes long.
    private static string HrefOf(int number) =>
        $"https://www.host-{number % WideWeb.Hosts}.test/articles/2024/some-title-{number:00000000}";

    private async Task<double> MeasureAsync(int newLinks)
    {
        using var redis = await RedisServer.StartAsync();
        var options = new SharingOptions { Redis = redis.Address, Name = "bench" };
        await using var link = await RedisConnection.ConnectAsync(options);
        var store = await CrawlStore.FindOrMakeAsync(link, options, "{}");
        await store.PrepareAsync();
        var workers = Enumerable.Range(0, 4).Select(_ => new RedisFrontier(store, TimeSpan.FromMinutes(5))).ToList();
        var empty = await MemoryOfAsync(redis);
        (found, done) = (WideWeb.Hosts * 5, 0);
        await workers[0].AddAsync([.. Enumerable.Range(0, found).Select(UrlOf)]);
        var before = redis.CpuTime;
        await redis.RunAsync("config", "resetstat");

        await Task.WhenAll(
            workers.Select((worker, place) => WorkAsync(worker, new WorkerPosition(place, workers.Count), newLinks)));

        var rate = done / (redis.CpuTime - before).TotalSeconds;
        var commands = double.Parse((await redis.InfoAsync("total_commands_processed"))!, CultureInfo.InvariantCulture);
        Console.WriteLine(
            $"{newLinks} of {WideWeb.Links} links new: {rate:N0} pages per second of Redis CPU, "
            + $"{commands / done:N1} commands a page in scripts; "
            + $"{(await MemoryOfAsync(redis) - empty) / found} bytes a URL with {100.0 * done / found:0}% fetched");
        return rate;
    }

    private async Task WorkAsync(RedisFrontier frontier, WorkerPosition position, int newLinks)
    {
        (frontier.Poller.WorkerPosition, frontier.Poller.LongestSilence) = (position, TimeSpan.FromMilliseconds(50));
        while (Volatile.Read(ref done) < pages)
        {
            var leases = (await frontier.LeaseAsync(BatchSize)).Leases;
            List<Candidate> links = [];
            foreach (var lease in leases)
            {
                await frontier.FreeHostAsync(lease, new HostPace(TimeSpan.Zero));
                links.AddRange(Enumerable.Range(0, WideWeb.Links)
                    .Select(i => UrlOf(i < newLinks ? Interlocked.Increment(ref found) - 1 : Random.Shared.Next(found))));
            }

            await frontier.AddAsync(links);
            await frontier.Tokens.ReleaseAsync(
                [.. leases.Select(lease => new TokenRelease(
                    lease, [.. Budgets.SpentOn(lease.Candidate).Select(pool => new TokenPool(pool, null))], true))]);
            await frontier.SettleAsync([.. leases.Select(LeaseOutcome.Done)]);
            Interlocked.Add(ref done, leases.Count);
            await Task.Delay(leases.Count == 0 ? 5 : 0);
        }
    }
}
