using Seine.Storage;
using Seine.Urls;

namespace Seine.Catalog;

/// <summary>Finds what a crawl is missing, from the same snapshot as the rest of its status.</summary>
/// <param name="folder">Null for a crawl that has none.</param>
internal sealed class WarningReader(Database database, CrawlStatus status, string? folder)
{
    /// <summary>The setting that names the command which made the folder, unless that is <c>crawl</c>.</summary>
    public const string CommandSetting = "command";

    /// <summary>
    /// The settings that hold a seed's link to its own site that lay outside the scope, and the scope that has it.
    /// </summary>
    public const string NothingInScope = "narrow_scope", LinkOutside = "link_outside";

    // A scope has shut out nearly every link if it kept so few pages, and refused so many.
    private const int FewPages = 3, ManyLinks = 20;

    public List<CrawlWarning> Read()
    {
        var command = Setting(CommandSetting) ?? "crawl";
        return
        [
            .. Gaps().Concat(Limits()).Concat(SetAside()).Concat(Shared()).Concat(NarrowScope())
                .Where(found => found is { Count: > 0, Example: not null })
                .OrderByDescending(found => found.Count)
                .Select(found => new CrawlWarning(
                    found.Code, found.Count, found.Example!,
                    WarningAdvice.For(found.Code, command, folder, found.Detail, isShared: status.Membership is not null))),
        ];
    }

    private List<Found> Gaps() => database.All(
        database.HasTable("gaps")
            ? "SELECT name, count, (SELECT url FROM gaps JOIN urls ON id = url_id WHERE code = name LIMIT 1) "
                + "FROM tallies WHERE kind = 'gaps'"
            : $"SELECT code, count(*), min(url) FROM ({GapLog.FromPages}) JOIN urls ON id = url_id GROUP BY code",
        row => new Found(row.Text(0), row.Long(1), row.TextOrNull(2)));

    private IEnumerable<Found> Limits()
    {
        if (Limit() is { } limit)
        {
            yield return new(limit, status.Queued, Waiting("1"));
        }

        // What robots.txt forbids is the site's wish. It is a gap only where it leaves nothing.
        foreach (var code in (string[])["over_budget", "too_deep", .. status.Successes == 0 ? ["robots"] : Array.Empty<string>()])
        {
            if (status.Skipped.TryGetValue(code, out var count))
            {
                yield return new(code, count, Url("SELECT url_id FROM skipped WHERE reason = ?1 LIMIT 1", code));
            }
        }
    }

    /// <summary>What ended the last run, unless it finished.</summary>
    private string? Limit() => !status.IsRunning && status.LastRun is { Ending: not CrawlEnding.Finished } run
        ? run.Ending switch { CrawlEnding.MaxPages => "max_pages", CrawlEnding.MaxTime => "max_time", _ => "stopped" }
        : null;

    private IEnumerable<Found> Shared() =>
        SharedGap.Named(status.Membership is null ? [] : WorkerTables.ReadGaps(database), Limit())
        .Select(gap => new Found(gap.Code, gap.Count, gap.Example, gap.Detail));

    private IEnumerable<Found> SetAside()
    {
        const string Hosts = "host_id IN (SELECT id FROM hosts WHERE set_aside IS NOT NULL)";
        if (status.HostsSetAside.Count > 0)
        {
            var count = database.Number(
                "SELECT (SELECT sum(ready) FROM hosts WHERE set_aside IS NOT NULL) "
                + $"+ (SELECT count(*) FROM frontier WHERE state = 1 AND {Hosts})");
            var example = Waiting(Hosts);
            var why = example is null ? null : status.HostsSetAside.GetValueOrDefault(WebUrl.FromHref(example).Authority);
            yield return new("host_set_aside", count ?? 0, example, why);
        }
    }

    private IEnumerable<Found> NarrowScope()
    {
        var outside = status.Skipped.GetValueOrDefault("out_of_scope");
        string?[] settings =
            [Setting(NothingInScope), status.Pages <= FewPages && outside >= ManyLinks ? Setting(LinkOutside)
                : null, OnTwinHost()];
        return settings.OfType<string>().Select(value => value.Split(' ')).Where(_ => !status.IsRunning)
            .Where(link => database.Number(
                "SELECT 1 FROM urls JOIN skipped ON url_id = id WHERE url = ?1 AND reason = 'out_of_scope'", link[0]) is not null)
            .Select(link => new Found("narrow_scope", outside, link[0], link[1])).Take(1);
    }

    /// <summary>
    /// A skipped page that would be in scope but for its <c>www.</c>, and that the crawl has not got without it.
    /// </summary>
    private string? OnTwinHost() => status.IsRunning ? null : database.First(
        """
        SELECT u.url || ' auto' FROM (
            SELECT scheme || authority AS own, folder,
              scheme || iif(authority GLOB 'www.*', substr(authority, 5), 'www.' || authority) AS twin
            FROM (SELECT * FROM roots LIMIT 10), (SELECT 'http://' AS scheme UNION SELECT 'https://')) r
          CROSS JOIN urls u ON u.url >= twin || folder AND u.url < twin || folder || char(127)
          CROSS JOIN skipped s ON s.url_id = u.id AND s.reason = 'out_of_scope' AND s.role = 0
        WHERE NOT EXISTS (SELECT 1 FROM urls WHERE url = own || substr(u.url, length(twin) + 1)) LIMIT 1
        """,
        row => row.Text(0));

    private string? Waiting(string condition) => Url(
        string.Join(" UNION ALL ",
            Enumerable.Range(0, 3).Select(state => $"SELECT url_id FROM frontier WHERE state = {state} AND {condition}"))
        + " LIMIT 1");

    private string? Url(string idQuery, params ReadOnlySpan<SqlValue> arguments) =>
        database.First($"SELECT url FROM urls WHERE id = ({idQuery})", row => row.Text(0), arguments);

    private string? Setting(string name) =>
        database.First("SELECT value FROM settings WHERE name = ?1", row => row.Text(0), name);

    private sealed record Found(string Code, long Count, string? Example, string? Detail = null);
}
