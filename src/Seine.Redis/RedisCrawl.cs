using Seine.Catalog;
using Seine.Merging;
using Seine.Redis.Frontier;
using Seine.Redis.Wire;
using Seine.Redis.Workers;
using Seine.Sharing;
using Seine.Steering;
using Seine.Visiting;
using StackExchange.Redis;

namespace Seine.Redis;

/// <summary>Watches and steers a shared crawl, without being one of its workers.</summary>
public sealed class RedisCrawl : CrawlControl
{
    private const int MostHostsListed = 100;

    private readonly CrawlStore store;
    private readonly RedisFrontier frontier;

    private RedisCrawl(CrawlStore store) =>
        (this.store, frontier, Commands) = (store, new RedisFrontier(store, TimeSpan.Zero), new RedisCommandLog(store));

    internal override ICommandLog Commands { get; }

    /// <summary>
    /// Opens the crawl that the options' <see cref="SharingOptions.Redis"/> and <see cref="SharingOptions.Name"/> name.
    /// </summary>
    /// <exception cref="InputException">There is no such crawl, or the login is refused.</exception>
    /// <exception cref="SeineException">Redis cannot be reached.</exception>
    public static Task<RedisCrawl> ConnectAsync(SharingOptions options) => ConnectAsync(options, CancellationToken.None);

    /// <inheritdoc cref="ConnectAsync(SharingOptions)"/>
    /// <param name="options">Name the crawl.</param>
    /// <param name="cancellation">Once it is cancelled, this call and all later ones wait for Redis for 3 s at most.</param>
    public static async Task<RedisCrawl> ConnectAsync(SharingOptions options, CancellationToken cancellation)
    {
        options.Validate();
        var link = await RedisConnection.ConnectAsync(options, stop: cancellation).ConfigureAwait(false);
        try
        {
            return new RedisCrawl(await CrawlStore.FindAsync(link, options.Name).ConfigureAwait(false)
                ?? throw CrawlStore.Missing(link, options.Name, "Check the name that its workers were given."));
        }
        catch
        {
            await link.DisposeAsync().ConfigureAwait(false);
            throw;
        }
    }

    /// <summary>
    /// Puts back what Redis has lost of a crawl, up to all of it, from the folders of its workers. It is safe while they run, and
    /// for one folder at a time. Given the folder of a crawl that was never shared, it moves that crawl onto Redis.
    /// </summary>
    /// <exception cref="InputException">A folder holds no crawl, or a part of another.</exception>
    /// <exception cref="SeineException">Redis cannot be reached.</exception>
    public static async Task<RepairResult> RepairAsync(
        SharingOptions options, IEnumerable<string> folders, CancellationToken cancellation = default)
    {
        options.Validate();
        var sources = MergeSource.OpenAll(folders);
        try
        {
            return await Task.Run(() => Repair.RunAsync(options, sources, cancellation), cancellation).ConfigureAwait(false);
        }
        finally
        {
            sources.ForEach(source => source.Dispose());
        }
    }

    /// <summary>Its workers, their rates and its queues.</summary>
    public async Task<SharedStatus> StatusAsync()
    {
        var hosts = await Task.WhenAll(frontier.Shards.Select(shard => shard.Batcher.CallAsync("describeHosts", MostHostsListed)))
            .ConfigureAwait(false);
        var counts = await frontier.CountAsync().ConfigureAwait(false);
        var workers = await Heartbeat.ListAsync(store).ConfigureAwait(false);
        return new SharedStatus
        {
            IsPaused = (await StateAsync().ConfigureAwait(false)).IsPaused,
            IsFinished = Array.TrueForAll(frontier.Shards, shard => shard.State?.DueAt is null),
            Workers = workers,
            Warnings = await WarningsAsync(workers.Exists(worker => worker.State == WorkerState.Running)).ConfigureAwait(false),
            Queued = counts.Queued,
            Leased = counts.Leased,
            Parked = counts.Parked,
            Hosts = hosts.Sum(shard => (long)shard[0]),
            HostsSetAside = hosts.SelectMany(shard => shard[1].ToDictionary()).Take(MostHostsListed)
                .ToDictionary(host => host.Key, host => $"{host.Value}"),
            Shards = store.Keys.Shards,
        };
    }

    /// <inheritdoc/>
    public override async IAsyncEnumerable<ParkedUrl> ParkedAsync()
    {
        foreach (var shard in frontier.Shards)
        {
            RedisValue after = "";
            while ((RedisResult[]?)await shard.Batcher.CallAsync("listParked", after).ConfigureAwait(false)
                is [.., var last] page)
            {
                after = (RedisValue)last[0];
                foreach (var url in page)
                {
                    yield return new ParkedUrl(UrlCodec.ReadRest((byte[])url[3]!).Url.Href, (int)url[1], $"{url[2]}");
                }
            }
        }
    }

    /// <inheritdoc/>
    public override async Task<long> RequeueParkedAsync()
    {
        var requeued = await frontier.RequeueParkedAsync().ConfigureAwait(false);
        await frontier.RestoreHostsAsync(CommonSettings.Read(store.Settings).MaxWait).ConfigureAwait(false);
        return requeued;
    }

    /// <inheritdoc/>
    public override Task DeleteAsync() => store.DeleteAsync();

    /// <inheritdoc/>
    public override ValueTask DisposeAsync() => store.Connection.DisposeAsync();

    private async Task<List<CrawlWarning>> WarningsAsync(bool isRunning)
    {
        var gaps = await SharedGaps.ReadAsync(store, frontier).ConfigureAwait(false);
        var spent = (long)await store.TokensOf(Budgets.AllPages).CallAsync("spent", Budgets.AllPages).ConfigureAwait(false);
        var limit = isRunning || Array.TrueForAll(frontier.Shards, shard => shard.State?.DueAt is null) ? null
            : spent >= CommonSettings.Read(store.Settings).MaxPages ? "max_pages" : "stopped";
        return
        [
            .. SharedGap.Named(gaps, limit).OrderByDescending(gap => gap.Count).Select(gap => new CrawlWarning(
                gap.Code, gap.Count, gap.Example, WarningAdvice.For(gap.Code, "crawl", null, gap.Detail, isShared: true))),
        ];
    }
}
