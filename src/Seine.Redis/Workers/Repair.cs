using Seine.Catalog;
using Seine.Crawling;
using Seine.Fetching;
using Seine.Frontier;
using Seine.Merging;
using Seine.Redis.Frontier;
using Seine.Redis.Wire;
using Seine.Sharing;
using Seine.Steering;
using Seine.Storage;
using Seine.Urls;
using Seine.Visiting;

namespace Seine.Redis.Workers;

/// <summary>
/// Tells Redis again all that folders know. Each step only adds, so it is safe beside running workers, and to repeat.
/// </summary>
internal sealed class Repair(CrawlStore store, RedisFrontier frontier, CancellationToken cancellation)
{
    private const int BatchSize = 5_000;

    private static readonly Credentials ProxyLogin = new() { ProxyAuth = "" };

    public static async Task<RepairResult> RunAsync(
        SharingOptions crawl, List<MergeSource> folders, CancellationToken cancellation)
    {
        var memberships = folders.ConvertAll(folder => WorkerTables.Read(folder.Database));
        if (memberships.FindIndex(membership => membership is not null && membership.Name != crawl.Name) is >= 0 and var foreign)
        {
            throw new InputException(
                $"{folders[foreign].Layout.Root} is part of the crawl {memberships[foreign]?.Name}. Check SharingOptions.Name.");
        }

        // If the record itself is lost, the old id keeps the shards that survived.
        var (first, old) = (folders[0], memberships.Find(membership => membership is not null));
        await using var link = await RedisConnection.ConnectAsync(crawl, stop: cancellation);
        var options = first.Options with { Sharing = first.Options.Sharing with { Shard = null, Crossover = false } };
        var settings = CommonSettings.Of(options, RememberedSettings.SecretKinds(first.Database).Except(ProxyLogin.Kinds));
        var store = await CrawlStore.FindOrMakeAsync(
            link, crawl with { RedisShards = old?.Shards ?? crawl.RedisShards }, settings, old?.Id);
        await store.PrepareAsync(repair: true);

        // Every folder's pages go first, so that no worker is handed a URL that another folder holds.
        await using var frontier = new RedisFrontier(store, TimeSpan.Zero);
        var repair = new Repair(store, frontier, cancellation);
        var (queued, done) = (0L, 0L);
        foreach (var folder in folders)
        {
            done += await repair.MarkPagesAsync(new(folder.Database, folder.Options.IgnoreRobots), onlyIfUnknown: false);
        }

        foreach (var folder in folders)
        {
            await repair.PostCommandsAsync(folder.Database);
            foreach (var pattern in folder.Exclusions)
            {
                await new RedisCommandLog(store).SetAsync(CommandBatch.Exclude + pattern, holds: true);
            }

            queued += await repair.QueueLinksAsync(new(folder.Database, folder.Options.IgnoreRobots));
            await store.Crawl.CallAsync("vouch", WorkerTables.ReadName(folder.Database) ?? "");
        }

        return new RepairResult(queued, done);
    }

    /// <summary>For a worker that runs. A page that it holds and that waits in Redis may be due for another visit.</summary>
    public async Task<long> PutBackAsync(RepairSource folder)
    {
        await MarkPagesAsync(folder, onlyIfUnknown: true);
        await PostCommandsAsync(folder.Database);
        return await QueueLinksAsync(folder);
    }

    /// <summary>Returns how many of the links Redis did not know.</summary>
    public async Task<long> QueueLinksAsync(RepairSource folder)
    {
        var queued = 0L;
        var waiting = ReachedUrlsOf(folder).Where(reached => reached is { Status: null, Skip: null or ShardsFeature.Code });
        foreach (var batch in waiting.Select(reached => reached.Candidate).Chunk(BatchSize))
        {
            queued += (await frontier.AddAsync(batch)).Count(admission => admission == Admission.New);
        }

        return queued;
    }

    private async Task<long> MarkPagesAsync(RepairSource folder, bool onlyIfUnknown)
    {
        var marked = 0L;
        var fetched = ReachedUrlsOf(folder).Where(reached => reached.Status is not null);
        foreach (var batch in fetched.Select(reached => reached.Candidate).Chunk(BatchSize))
        {
            var newlyDone = await frontier.MarkDoneAsync(batch, onlyIfUnknown);
            await new RedisBudgetTokens(store, TimeSpan.Zero).SpendAsync(newlyDone.SelectMany(Budgets.SpentOn));
            marked += newlyDone.Count;
        }

        return marked;
    }

    private async Task PostCommandsAsync(Database folder)
    {
        var log = new RedisCommandLog(store);
        var seeds = folder.Stream(
            "SELECT u.url, s.has_credentials FROM seeds s JOIN urls u ON u.id = s.url_id",
            row => ControlCommand.Add(new SeedUrl(WebUrl.FromHref(row.Text(0)), GuessedScheme: false), row.Bool(1)));
        var roots = folder.Stream(
            "SELECT authority, folder FROM roots", row => new ControlCommand(CommandKind.Root, RootOf(row.Text(0)), row.Text(1)));
        var urls = !folder.HasTable("scope_urls") ? [] : folder.Stream(
            "SELECT url FROM scope_urls JOIN urls ON id = url_id", row => new ControlCommand(CommandKind.Url, row.Text(0)));
        foreach (var batch in seeds.Concat(roots).Concat(urls).Chunk(BatchSize))
        {
            cancellation.ThrowIfCancellationRequested();
            await log.PostAsync(batch);
        }
    }

    // Only the authority counts, so the scheme is one under which a port that is written stays written.
    private static string RootOf(string authority) =>
        $"{(authority.EndsWith(":80", StringComparison.Ordinal) ? "https" : "http")}://{authority}/";

    private IEnumerable<ReachedUrl> ReachedUrlsOf(RepairSource folder)
    {
        foreach (var reached in new LinkGraphWalk(folder.Database, folder.IgnoresNoFollow, cancellation).All())
        {
            cancellation.ThrowIfCancellationRequested();
            yield return reached;
        }
    }
}

internal sealed record RepairSource(Database Database, bool IgnoresNoFollow);
