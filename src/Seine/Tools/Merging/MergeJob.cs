using Seine.Catalog;
using Seine.Crawling;
using Seine.Frontier;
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
            var merge = new MergeContext(
                replays.ConvertAll(
                    input => new MergeInput(input.Source.Layout, input.Source.Database, input.UrlOf, input.Translations)),
                target, options, cancellation);
            CopyTables(merge);
            ReviewNonCrawlUrls(replays);
            database.Execute("DELETE FROM gaps WHERE url_id IN (SELECT url_id FROM guests UNION SELECT url_id FROM skipped)");
            foreach (var part in target.Schema.Parts)
            {
                part.Merge(merge);
            }

            ReviewSkips(replays);
        }
        finally
        {
            replays.ForEach(replay => replay.Dispose());
        }

        SaveRun(isFinished: Queue(options) == 0);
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

    private void CopyTables(MergeContext merge)
    {
        foreach (var input in merge.Inputs)
        {
            foreach (var row in input.Catalog.Query(
                "SELECT name, value FROM settings WHERE name IN (?1, ?2)", WarningReader.CommandSetting,
                WarningReader.NothingInScope))
            {
                database.Execute("INSERT OR IGNORE INTO settings VALUES (?1, ?2)", row.Text(0), row.Text(1));
            }

            TableCopier.In(database, target.Schema)
                .ForEach(table => TableCopier.Copy(table, input.Catalog, database, input.Translations, cancellation));
        }
    }

    /// <summary>
    /// Recording a visit makes a page. So this takes out again those that had been removed, and gives the crawl a URL that lies
    /// outside it in one input and is its own page in another.
    /// </summary>
    private void ReviewNonCrawlUrls(List<VisitReplay> replays)
    {
        const string Removed = "SELECT DISTINCT url_id FROM visits WHERE role < 2 AND url_id NOT IN (SELECT url_id FROM pages)";
        var doubtful = replays.SelectMany(replay => replay.Source.Database
            .All($"{Removed} UNION SELECT url_id FROM guests", row => row.Long(0)).Select(replay.UrlOf));
        foreach (var urlId in doubtful.Distinct())
        {
            var isOutside = replays.ConvertAll(replay => replay.Source.Database.Number(
                "SELECT id IN (SELECT url_id FROM guests) FROM urls JOIN pages ON url_id = id WHERE url = ?1",
                target.Urls.UrlOf(urlId)));
            if (isOutside.Contains(0))
            {
                database.Execute("DELETE FROM guests WHERE url_id = ?1", urlId);
            }
            else if (!isOutside.Contains(1))
            {
                target.RemovePage(urlId);
            }
        }
    }

    /// <summary>One worker's refusal may come of the way by which it met a URL, where another met it by a better one.</summary>
    private void ReviewSkips(List<VisitReplay> replays)
    {
        database.Execute("DELETE FROM skipped WHERE url_id IN (SELECT url_id FROM pages WHERE is_good)");
        foreach (var id in replays.SelectMany(replay => replay.Admitted))
        {
            database.Execute(
                "DELETE FROM skipped WHERE url_id = ?1 "
                + $"AND (reason IN {SkipLog.LinkReasons} OR reason IN ('out_of_scope', 'too_many_redirects'))",
                id);
        }
    }

    /// <summary>Gives every URL its place in the frontier and its true depth. Returns how many are still to be fetched.</summary>
    private long Queue(CrawlOptions options)
    {
        var (queues, tokens) =
            (new SqliteQueues(database, target.Urls, new SqliteHosts(database)), new SqliteBudgetTokens(database));
        var walk = new LinkGraphWalk(database, options.IgnoreRobots, cancellation);
        foreach (var (id, candidate, status, failure, skip) in walk.All())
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
