using Seine.Catalog;
using Seine.Crawling;
using Seine.Frontier;
using Seine.Storage;

namespace Seine.Traps;

/// <summary>Learns from a crawl's pages where it is going in circles, and refuses the URLs that would keep it there.</summary>
internal sealed class TrapDetector(Database database, Func<string, string> domainOf, Action<string>? notify) : ICrawlHooks
{
    private const int MostAnnounced = 20;

    private readonly RepeatingPatterns families = new(domainOf);
    private readonly EndlessCalendars calendars = new();
    private readonly SessionIds sessionIds = new();
    private readonly SubdomainCap subdomains = new(domainOf);
    private readonly HashSet<Reason> announced = [];

    public VisitWriter? Analyse(Capture capture)
    {
        var candidate = capture.Candidate;
        if (capture is not { Answer.Status: >= 200 and < 300, Content: { } page } || candidate.Role != UrlRole.Page)
        {
            return null;
        }

        if (!candidate.MayBeEndless())
        {
            return _ => Credit(candidate);
        }

        // What is not text, such as an image, is told from its like by its bytes.
        var substance = page is { Utf8Text.IsEmpty: true, Links: [] }
            ? new ContentHashes(0, BitConverter.ToUInt64(capture.Answer.Exchange.PayloadDigest))
            : ContentHashes.Of(candidate.Url, page);
        var (shape, date) = (UrlShape.Of(candidate, domainOf), PageDate.Of(candidate.Url, page));
        var recordIfAstray = calendars.Observe(candidate, shape, date, page, capture.At.Year);
        var recordSession = sessionIds.Observe(capture, substance);
        return _ =>
        {
            recordSession();
            var isAstray = recordIfAstray();
            if (families.Record(candidate, shape, substance, isDated: date is not null) && !isAstray)
            {
                Credit(candidate);
            }
        };
    }

    public Reason? Judge(Candidate candidate)
    {
        var verdict = RunawayUrls.Judge(candidate) ?? subdomains.Judge(candidate)
            ?? (candidate.MayBeEndless() ? JudgeByItsLike(candidate) : null);
        if (verdict is null || IsRevisit(candidate))
        {
            return null;
        }

        if (announced.Count < MostAnnounced && announced.Add(verdict))
        {
            notify?.Invoke($"Trap at {candidate.Url}: {verdict.Detail}.");
        }

        return verdict;
    }

    private Reason? JudgeByItsLike(Candidate candidate)
    {
        var shape = UrlShape.Of(candidate, domainOf);
        return sessionIds.Judge(candidate) ?? families.Judge(candidate, shape) ?? calendars.Judge(candidate, shape);
    }

    private void Credit(Candidate candidate)
    {
        families.Credit(candidate);
        calendars.Credit(candidate);
    }

    private bool IsRevisit(Candidate candidate) =>
        database.Number("SELECT 1 FROM urls u JOIN pages p ON p.url_id = u.id WHERE u.url = ?1", candidate.Url.Href) is not null;
}
