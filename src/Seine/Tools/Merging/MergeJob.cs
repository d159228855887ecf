using Seine.Catalog;
using Seine.Crawling;
using Seine.Duplicates;
using Seine.Frontier;
using Seine.Profiles;
using Seine.Storage;
using Seine.Visiting;

namespace Seine.Merging;

/// <summary>
/// Fills a new catalog from others. Their visits are recorded again in the order of time, by the code that a crawl uses, so
/// payloads, pages and changes come out as if one process had made them all.
/// </summary>
/// <param name="sources">The one that ran last comes first, and its settings are kept.</param>
internal sealed class MergeJob(List<MergeSource> sources, CatalogWriter target, CancellationToken cancellation)
{
    private const int VisitsPerCommit = 8_192;
    private const long RunId = 1;

    private readonly Database database = target.Database;

    public void Run(Action<double>? progress)
    {
        var options = sources[0].Options;
        var exclusions = options.Exclude.Union(sources.SelectMany(source => source.Exclusions));
        options = options with { Sharing = new(), Exclude = [.. exclusions] };
        RememberedSettings.Save(database, options);
        RememberedSettings.RequireSecrets(
            database, options, sources.SelectMany(source => RememberedSettings.SecretKinds(source.Database)));
        var replays = sources.ConvertAll(source => new VisitReplay(source, target));
        try
        {
            Record(replays, progress);
            replays.ForEach(Carry);
            CarriedWatches.ReviewGuests(replays, database);
            ProbedVersions.Settle(database);
            ReviewSkips(replays);
        }
        finally
        {
            replays.ForEach(replay => replay.Dispose());
        }

        SaveRun(isFinished: Queue(options) == 0);
        PageGroups.Regroup(database, options.Duplicates, cancellation);
        target.Commit();
    }

    private void Record(List<VisitReplay> replays, Action<double>? progress)
    {
        var (done, inAll, rounds) = (0L, sources.Sum(source => source.LastIdOf("visits")), 0);
        var line = new PriorityQueue<VisitReplay, DateTimeOffset>(
            replays.Where(replay => replay.MoveNext()).Select(replay => (replay, replay.Next.Capture.At)));
        while (line.TryDequeue(out var replay, out _))
        {
            cancellation.ThrowIfCancellationRequested();

            // The workers' first recrawls are one round, and so are their second.
            for (; replay.StartOfRound(rounds) is { } startedAt; rounds++)
            {
                target.Changes.BeginRound(startedAt, resumes: false);
            }

            replay.RecordNext(RunId);
            if (replay.MoveNext())
            {
                line.Enqueue(replay, replay.Next.Capture.At);
            }

            progress?.Invoke((double)done / inAll);
            if (++done % VisitsPerCommit == 0)
            {
                target.Commit();
            }
        }
    }

    private void Carry(VisitReplay from)
    {
        foreach (var table in TableCopier.In(database))
        {
            TableCopier.Copy(table, from.Source.Database, database, from.Translations, cancellation);
        }

        CarriedWatches.Carry(from, target, cancellation);
    }

    /// <summary>One worker's refusal may come of the way by which it met a URL, where another met it by a better one.</summary>
    private void ReviewSkips(List<VisitReplay> replays)
    {
        database.Execute(
            "DELETE FROM skipped WHERE reason = ?1 OR url_id IN (SELECT url_id FROM pages WHERE is_good)", ShardFilter.Code);
        foreach (var id in replays.SelectMany(replay => replay.Admitted))
        {
            database.Execute(
                "DELETE FROM skipped WHERE url_id = ?1 AND reason IN ('nofollow', 'out_of_scope', 'too_many_redirects')", id);
        }
    }

    /// <summary>Gives every URL its place in the frontier and its true depth. Returns how many are still to be fetched.</summary>
    private long Queue(CrawlOptions options)
    {
        var (queues, tokens) = (new SqliteQueues(database, target.Urls, new SqliteHosts(database)), new SqliteBudgetTokens(database));
        foreach (var (id, candidate, status, failure, skip) in new LinkGraphWalk(database, options.IgnoreRobots, cancellation).All())
        {
            cancellation.ThrowIfCancellationRequested();
            if (skip is not null && !(skip == "too_deep" && candidate.Depth <= options.Depth))
            {
                continue;
            }

            target.Skipped.Forget(candidate.Url);
            queues.Add(candidate, options.Time.GetUtcNow());
            if ((status is not null || failure is not null) && queues.Find(id) is { } queued)
            {
                queues.Move(
                    queued, failure is null ? UrlState.Done : UrlState.Parked, attempted: failure is not null, reason: failure);
                target.Visits.Lower(candidate);
                Budgets.SpentOn(candidate).Where(_ => status is not null).ToList().ForEach(pool => tokens.Spend(pool, 1));
            }
        }

        queues.Flush();
        return queues.Counts.Queued;
    }

    /// <summary>The inputs' last runs count as one.</summary>
    private void SaveRun(bool isFinished)
    {
        var runs = sources.Select(source => source.LastRun).OfType<CrawlRun>().ToList();
        var ending = isFinished ? CrawlEnding.Finished
            : runs.Exists(run => run.Ending == CrawlEnding.MaxPages) ? CrawlEnding.MaxPages
            : CrawlEnding.Interrupted;
        var now = TimeProvider.System.GetUtcNow();
        database.Execute(
            "INSERT INTO runs(id, started_at, saved_at, ending, requests, bytes) VALUES (?1, ?2, ?3, ?4, ?5, ?6)",
            RunId, runs.Select(run => run.StartedAt).DefaultIfEmpty(now).Min(),
            runs.Select(run => run.SavedAt).DefaultIfEmpty(now).Max(),
            $"{ending}", runs.Sum(run => run.Requests), runs.Sum(run => run.Bytes));
    }
}
