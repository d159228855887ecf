using Seine.Catalog;
using Seine.Crawling;
using Seine.Frontier;
using Seine.Scoping;
using Seine.Storage;
using Seine.Urls;

namespace Seine.Traps;

/// <summary>
/// Learns which parts of a host's URLs only sort, filter or otherwise show again a page that the crawl holds. Such URLs are
/// fetched last, by when every page has had its chance to show what it led to, and are then passed over but for a few.
/// </summary>
internal sealed class BarrenVariants : ICrawlHooks
{
    public const string Code = "nothing_new";

    /// <summary>Of n URLs that a pattern speaks against, about the square root of n over this are fetched all the same.</summary>
    private const int ProbeSpacing = 16;

    private readonly CrawlContext context;
    private readonly VariantFinder finder = new();
    private readonly NoveltyJudge judge = new();
    private readonly RecentCache<string, bool> recalled = new(Trap.Memory / 5);
    private readonly HeldPages held;
    private readonly PatternScores scores;
    private readonly VariantLearner learner;
    private readonly VariantRule rule;

    public BarrenVariants(CrawlContext context)
    {
        (this.context, held, scores) = (context, new HeldPages(context.Database), new PatternScores(context.Database));
        (learner, rule) = (new VariantLearner(scores), new VariantRule(finder, scores));
    }

    public Reason? Judge(Candidate candidate)
    {
        var host = candidate.Url.Authority;
        if (candidate is not { Depth: > 0, Role: UrlRole.Page } || IsHtmlFile(candidate.Url) || !scores.HasSuspects(host))
        {
            return null;
        }

        var isLast = candidate.Priority <= Candidate.LastPriority;
        var variant = VariantOf(candidate);
        var against = isLast ? ReasonsToPassOver(candidate, variant)
            : rule.PatternsAgainst(variant, candidate.Referrer, learner.Led(candidate.Referrer), PatternScores.Suspect);
        if ((against.Count == 0 && (isLast || !rule.HasASuspectParameter(variant, candidate.Referrer)))
            || held.WasFetched(candidate.Url))
        {
            return null;
        }

        return !isLast ? UrlRules.Later
            : IsProbe(against.Min(pattern => scores.PassOver(host, pattern))) ? null
            : new Reason(
                Code, $"URLs with {string.Join(" and ", against)} have brought nothing new from {host}; see --ignore-traps");
    }

    public VisitWriter? Analyse(Capture capture)
    {
        var (candidate, url) = (capture.Candidate, capture.Candidate.Url);
        if (candidate.Role != UrlRole.Page || capture is not { IsGood: true, Answer: { } answer })
        {
            return null;
        }

        // A file on a disk is no view of anything, and a site has only so many.
        var isFile = answer.Status < 300 && url.QuerySpan.IsEmpty
            && (IsHtmlFile(url) || answer is { ETag: not null, LastModified: not null });
        bool IsOwn(Outlink link) => link.Kind != OutlinkKind.Asset && link.Url.Origin == url.Origin;
        if (isFile && !capture.Links.Any(link => !link.Url.QuerySpan.IsEmpty && IsOwn(link)))
        {
            return _ => learner.CreditPathTo(candidate.Referrer);
        }

        var links = capture.Links.Where(IsOwn).Select(link => link.Url).ToList();
        var hasLength = capture.Head["Content-Length"] is not null;
        return visit =>
        {
            if (visit.PreviousId is null)
            {
                Learn(capture, visit, links, isFile, hasLength);
            }
        };
    }

    public async ValueTask<bool> KeepRunningAsync()
    {
        List<SkippedUrl> regained;
        lock (context.Database.Gate)
        {
            regained = [.. scores.TakeReopenedHosts().SelectMany(context.Catalog.Skipped.On)
                .Where(url => url.Reason == Code && ReasonsToPassOver(url.Candidate, VariantOf(url.Candidate)).Count == 0)];
            context.Follower.Reconsider(regained);
        }

        await context.Follower.FlushAsync();
        return regained.Count > 0;
    }

    private static bool IsHtmlFile(WebUrl url) =>
        url.QuerySpan.IsEmpty && (url.PathSpan.EndsWith(".html") || url.PathSpan.EndsWith(".htm"));

    private static bool IsProbe(long passedOver) => double.IsInteger(Math.Sqrt((double)passedOver / ProbeSpacing));

    private Variant VariantOf(Candidate candidate)
    {
        Recall(candidate.Url);
        return finder.Find(candidate.Url, candidate.Referrer);
    }

    private List<string> ReasonsToPassOver(Candidate candidate, Variant variant) =>
        rule.ReasonsToPassOver(variant, candidate.Referrer, learner.Led(candidate.Referrer));

    private void Learn(Capture capture, StoredVisit visit, List<WebUrl> links, bool isFile, bool hasLength)
    {
        var (url, referrer) = (capture.Candidate.Url, capture.Candidate.Referrer);
        Recall(url, except: visit.UrlId);
        var variant = finder.Find(url, referrer);
        var newLinks = links.FindAll(finder.Meet);
        var (isPage, isLast) = (capture.Answer!.Status < 300, capture.Candidate.Priority <= Candidate.LastPriority);

        // A site of plain paths is spared the reading of its pages.
        var isPlain = (variant.HasFreshName || variant.Original is null) && links.Append(url).All(link => link.QuerySpan.IsEmpty);
        var novelty = !isPage ? Novelty.None
            : isFile || isPlain ? Novelty.New
            : capture.Content is { } page && (!page.Utf8Text.IsEmpty || page.Links.Count > 0)
                ? Read(variant, new PageText(page.Title, page.Text, page.NoIndex), newLinks, isLast)

            // What has no text cannot be compared. A stored file has a length, and an export that is made on request has none.
            : hasLength && held.IsFirstWithItsPayload(visit) ? Novelty.New : Novelty.Borrowed;
        var isContent = learner.Learn(variant, referrer, novelty, newLinks);
        if (isLast)
        {
            learner.LearnFromLast(variant, referrer, novelty);
        }

        finder.Add(variant, isPage, isContent && isPage, isFuller: novelty == Novelty.Fuller);
    }

    private Novelty Read(Variant variant, PageText text, List<WebUrl> newLinks, bool isLast) => judge.Judge(
        variant, text, variant.Original is { } url ? held.TextOf(url) : null, VersionsListed(variant, newLinks), isLast);

    /// <summary>The links that keep a view's subject, and add a numbered parameter, as those in a list of revisions do.</summary>
    private static int VersionsListed(Variant variant, List<WebUrl> links)
    {
        var subject = variant.Parts.Except(variant.Additions.Select(addition => addition.Part)).ToList();
        return variant.HasFreshValue ? 0 : links.Select(UrlPart.Of).Count(link => VariantFinder.Added(subject, link).Count == 0
            && VariantFinder.Added(link, variant.Parts).Exists(
                part => !part.IsWord && !variant.Parts.Exists(own => own.IsParameter && own.Name == part.Name)));
    }

    /// <summary>Reads back what earlier runs fetched from a host, if they learnt anything there.</summary>
    private void Recall(WebUrl url, long? except = null)
    {
        if (recalled.TryGet(url.Origin, out _))
        {
            return;
        }

        recalled.Set(url.Origin, true);
        if (!scores.HasSuspects(url.Authority))
        {
            return;
        }

        held.Links(url.Origin).ForEach(link => finder.Meet(link));
        foreach (var page in held.Pages(url.Origin).Where(page => page.UrlId != except))
        {
            var variant = finder.Find(page.Url, page.Referrer);
            learner.Remember(variant, page.Referrer);
            finder.Add(variant, page.IsPage, page.IsPage && VariantLearner.IsContent(variant, page.Referrer, Novelty.Borrowed));
            if (page.IsRecent && held.TextOf(page.Url) is { } text)
            {
                Read(variant, text, [], isLast: false);
            }
        }
    }
}
