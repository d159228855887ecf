using Seine.Crawling;
using Seine.Redis.Frontier;
using Seine.Redis.Wire;
using StackExchange.Redis;

namespace Seine.Redis.Workers;

/// <summary>Finds or makes the crawl that a worker is to join, before anything is written to the worker's folder.</summary>
internal static class CrawlJoiner
{
    /// <summary>Workers that start together may come before the one that has the seeds.</summary>
    private static readonly TimeSpan WaitForSeeds = TimeSpan.FromSeconds(10);

    public static async Task<ICoordinator> JoinAsync(CrawlOptions options, CancellationToken interrupted)
    {
        _ = KeySpace.OfCrawl(options.Sharing.Name);
        var link = await RedisConnection.ConnectAsync(options.Sharing, options.OnNotice, interrupted);
        try
        {
            link.Journal = new WriteJournal(
                $"{Environment.MachineName}:{Path.TrimEndingDirectorySeparator(Path.GetFullPath(options.Folder))}");
            var store = await FindAsync(link, options, interrupted);
            await store.PrepareAsync();
            var agreed = CommonSettings.Adopt(options, store.Settings, options.Sharing.ChangeSettings);
            if (options.Sharing.ChangeSettings)
            {
                _ = new CrawlPlan(agreed, new FeatureList().All);
                await ChangeSettingsAsync(store, agreed);
            }

            foreach (var warning in await WarningsAsync(link))
            {
                options.OnNotice?.Invoke($"warning: {warning}");
            }

            link.WaitsThroughOutages = true;
            return new RedisCoordinator(store, agreed);
        }
        catch
        {
            await link.DisposeAsync();
            throw;
        }
    }

    private static async Task<CrawlStore> FindAsync(RedisConnection link, CrawlOptions options, CancellationToken interrupted)
    {
        var (name, until) = (options.Sharing.Name, Shard.Now + WaitForSeeds);
        for (var tries = 0; ; tries++)
        {
            if (await CrawlStore.FindAsync(link, name) is { } store)
            {
                return store;
            }

            if (options.Seeds.Count + options.SeedFiles.Count > 0)
            {
                return await CrawlStore.FindOrMakeAsync(link, options.Sharing, CommonSettings.Of(options));
            }

            if (Shard.Now > until)
            {
                throw CrawlStore.Missing(
                    link, name, "Give a URL to start it from, or rebuild it from its folders with RedisCrawl.RepairAsync.");
            }

            if (tries == 0)
            {
                options.OnNotice?.Invoke($"Waiting for a worker with seeds to start the crawl {name}.");
            }

            await Task.Delay(200, interrupted);
        }
    }

    private static async Task ChangeSettingsAsync(CrawlStore store, CrawlOptions options)
    {
        var settings = CommonSettings.Of(options);
        if (settings != store.Settings
            && (await Heartbeat.ListAsync(store)).Find(worker => worker.State == WorkerState.Running) is { } other)
        {
            throw new InputException(
                $"SharingOptions.ChangeSettings: the worker {other.Name} is running with the old ones. Stop it first.");
        }

        await store.NoteAsync("settings", settings);
    }

    private static async Task<IEnumerable<string>> WarningsAsync(RedisConnection link)
    {
        var reports = await link.RunAsync(_ => Task.WhenAll(link.Masters.Select(InfoAsync)));
        return new (string Sign, string Warning)[]
        {
            ("aof_enabled:0",
                "Redis's persistence is off: a restart loses the crawl, or all since a snapshot. Set 'appendonly yes'."),
            ("maxmemory_policy:allkeys", "Redis's eviction policy may drop the crawl's keys. Set 'maxmemory-policy noeviction'."),
        }
        .Where(check => reports.Any(report => report.Contains(check.Sign, StringComparison.Ordinal)))
        .Select(check => check.Warning);
    }

    /// <summary>Empty where the user may not ask.</summary>
    private static async Task<string> InfoAsync(IServer server)
    {
        try
        {
            return await server.InfoRawAsync() ?? "";
        }
        catch (Exception e) when (e is RedisException or TimeoutException)
        {
            return "";
        }
    }
}
