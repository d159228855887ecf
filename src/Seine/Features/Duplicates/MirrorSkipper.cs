using Seine.Catalog;
using Seine.Crawling;
using Seine.Frontier;
using Seine.Storage;

namespace Seine.Duplicates;

/// <summary>
/// Passes over a URL on a host that has been shown to mirror another, if the original has its counterpart. So what only the
/// mirror has is still fetched, and if the evidence turns, what was passed over is queued again. It runs under the database's
/// gate.
/// </summary>
internal sealed class MirrorSkipper : ICrawlHooks
{
    public const string Code = "mirror";

    private readonly CatalogWriter catalog;
    private readonly LinkFollower follower;
    private readonly MirrorEvidence evidence;
    private readonly Action<string>? notice;
    private readonly HashSet<string> hostsToRecheck;

    // The URLs that were refused, until the loop has recorded so.
    private readonly HashSet<string> refused = [];

    public MirrorSkipper(CrawlContext context)
    {
        (catalog, follower, notice) = (context.Catalog, context.Follower, context.Options.OnNotice);

        // A kill may have come between withdrawing a claim and queueing its URLs again.
        hostsToRecheck = [.. MirrorClaim.ActedOn(Database).Where(claim => claim.IsWithdrawn).Select(claim => claim.Host)];
        evidence = new MirrorEvidence(Database, context.Options.Duplicates)
        {
            OnRecheckNeeded = host => hostsToRecheck.Add(host),
        };
    }

    /// <summary>At every turn of the loop, which must not end while a skipped URL should be fetched after all.</summary>
    public IEnumerable<PeriodicTask> Tasks => [new(TimeSpan.Zero, RequeueAsync)];

    private Database Database => catalog.Database;

    public ValueTask StartAsync(CancellationToken cancellation) => RequeueAsync();

    public VisitWriter? Analyse(Capture capture) => _ => evidence.Weigh(capture.Candidate.Url);

    public Reason? Judge(Candidate candidate)
    {
        var claim = MirrorClaim.Against(Database, candidate.Host).Find(claim => claim.Holds && Covers(claim, candidate));
        if (claim is null || evidence.Find(candidate.Url.Href) is { Outcome: not null }
            || LeadsTo(claim.OriginalHost, claim.Host))
        {
            return null;
        }

        if (claim.Verdict == MirrorVerdict.Open)
        {
            notice?.Invoke($"{claim.Prefix} mirrors {claim.OriginalPrefix}. Skipping the pages that both have.");
        }

        (claim = claim with { Verdict = MirrorVerdict.Skipped, Turns = claim.Turns + 1 }).Save(Database);
        if (claim.IsTimeToTest)
        {
            return null;
        }

        refused.Add(candidate.Url.Href);
        return new Reason(
            Code,
            $"its host mirrors {claim.OriginalHost} ({claim.Agreed:N0} pages agree), where it is "
            + $"{claim.OriginalOf(candidate.Url.Href)}; see --skip-mirrors");
    }

    private ValueTask RequeueAsync()
    {
        lock (Database.Gate)
        {
            follower.Reconsider(TakeUrlsToRequeue());
        }

        return follower.FlushAsync();
    }

    /// <summary>The skipped URLs that should be fetched after all.</summary>
    private List<SkippedUrl> TakeUrlsToRequeue()
    {
        var recorded = refused.Select(evidence.Find).OfType<MirroredPage>().Where(page => page.Skipped is not null).ToList();
        foreach (var page in recorded)
        {
            refused.Remove(page.Url.Href);
            if (!IsStillSkipped(new Candidate(page.Url)))
            {
                hostsToRecheck.Add(page.Url.Authority);
            }
        }

        var urls = hostsToRecheck.SelectMany(catalog.Skipped.On)
            .Where(url => url.Reason == Code && !IsStillSkipped(url.Candidate)).ToList();
        hostsToRecheck.Clear();
        return urls;
    }

    private bool IsStillSkipped(Candidate candidate) => MirrorClaim.Against(Database, candidate.Host)
        .Exists(claim => claim is { Verdict: MirrorVerdict.Skipped, IsWithdrawn: false } && Covers(claim, candidate));

    private bool Covers(MirrorClaim claim, Candidate candidate) => candidate.Role == UrlRole.Page
        && claim.OriginalOf(candidate.Url.Href) is { } counterpart && evidence.Find(counterpart) is { CanServe: true };

    /// <summary>Whether one host is skipped for the other, at any remove. Closing that circle would leave no original.</summary>
    private bool LeadsTo(string from, string to) => Database.Number(
        """
        WITH RECURSIVE reached(host) AS (
          SELECT ?1 UNION SELECT m.original FROM reached r JOIN mirrors m ON m.host = r.host AND m.verdict = 1)
        SELECT 1 FROM reached WHERE host = ?2
        """,
        from, to) is not null;
}
