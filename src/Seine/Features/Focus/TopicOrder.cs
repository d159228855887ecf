using Seine.Catalog;
using Seine.Crawling;
using Seine.Frontier;
using Seine.Urls;

namespace Seine.Focus;

/// <summary>
/// A focused crawl, after Chakrabarti, van den Berg and Dom, "Focused Crawling". A link's score is the sum of what its parents
/// promise, what its own words say, and what has been learnt of links like it. The first and the last change as pages arrive, so
/// after each page the best links and a few others are scored again.
/// </summary>
internal sealed class TopicOrder : ICrawlHooks
{
    public const double Relevant = 0.5;

    private const double ParentsWeight = 0.85;
    private const double WordsWeight = 0.22;
    private const int MostParents = 16;
    private const int BestRescored = 40;
    private const int OthersRescored = 120;
    private const double SmallestRevision = 0.005;
    private const int CommitsBetweenSaves = 60;

    // An off-topic page is not worthless: it may be a way through, the less so the further from a relevant one.
    private const double ExplorationBonus = 0.1;

    private readonly CatalogWriter catalog;
    private readonly LinkFollower follower;
    private readonly ITopicScorer scorer;
    private readonly LinkScoreStore scores;
    private readonly LinkLearner? learner;
    private readonly int energy;
    private int commits;

    public TopicOrder(TopicOptions options, ITopicScorer scorer, CatalogWriter catalog, LinkFollower follower)
    {
        (this.catalog, this.follower, this.scorer, energy) = (catalog, follower, scorer, options.HardFocus ? 0 : options.Energy);
        (scores, learner) = (new LinkScoreStore(catalog.Database), options.Learn ? new LinkLearner() : null);
        foreach (var row in catalog.Database.Query("SELECT weights FROM link_model"))
        {
            _ = learner is not null && row.Bytes(0).TryCopyTo(learner.State);
        }
    }

    public VisitWriter? Analyse(Capture capture)
    {
        var reading = capture.IsGood && capture.Candidate.Role == UrlRole.Page && capture.Answer?.Status != 304
            ? PageRelevance.Of(capture, scorer)
            : null;
        return reading is null ? null : visit => Record(capture, visit.UrlId, reading);
    }

    /// <summary>Refuses a URL whose every known path has run through too many off-topic pages.</summary>
    public Reason? Judge(Candidate candidate)
    {
        var scored = catalog.Urls.Find(candidate.Url.Href) is { } id ? scores.Find(id) : null;
        var offTopicHops = candidate.Priority is > -1 and < 0
            ? LinkPriority.OffTopicHopsIn(candidate.Priority)
            : scored?.OffTopicHops ?? 0;
        if (offTopicHops <= energy || candidate is { Depth: 0 } or { Role: not UrlRole.Page })
        {
            return null;
        }

        Close(scored);
        return new Reason("off_topic", energy == 0
            ? "no relevant page links to it"
            : $"it lies behind more than {energy} off-topic pages in a row; see --energy");
    }

    public void Save()
    {
        if (++commits % CommitsBetweenSaves == 0)
        {
            SaveModel();
        }
    }

    public ValueTask FinishAsync(CancellationToken cancellation)
    {
        SaveModel();
        return default;
    }

    private void SaveModel()
    {
        if (learner is not null)
        {
            catalog.Database.Execute("INSERT OR REPLACE INTO link_model VALUES (1, ?1)", learner.State.ToArray());
        }
    }

    private void Record(Capture capture, long urlId, PageRelevance reading)
    {
        var (from, scored) = (capture.Candidate, scores.Find(urlId));
        Close(scored);
        foreach (var link in capture.Links.Where(PageRelevance.Inherits))
        {
            follower.Prioritise(link.Url, from.Priority);
            if (link.Kind == OutlinkKind.Redirect && scored is not null && follower.AdmittedId(link.Url) is { } id
                && scores.Find(id) is null)
            {
                scores.Save(scored with { UrlId = id, IsOpen = true });
            }
        }

        if (capture.RedirectTo is not null)
        {
            return;
        }

        scores.Save(urlId, scores.SourceAt(urlId) with { Relevance = reading.Relevance });
        if (scored is { IsOpen: true })
        {
            Reward(scored, from, reading.Relevance);
        }

        var offTopicHops = reading.Relevance >= Relevant || from.Depth == 0
            ? 0
            : (scored?.OffTopicHops ?? LinkPriority.OffTopicHopsIn(from.Priority)) + 1;
        reading.Hints.ForEach(hint => Note(hint, urlId, offTopicHops));
        foreach (var known in scores.Best(BestRescored).Concat(scores.Sweep(OthersRescored)))
        {
            if (Rescored(known) is var fresh && Math.Abs(fresh.Score - known.Score) >= SmallestRevision)
            {
                Rank(fresh, WebUrl.FromHref(catalog.Urls.UrlOf(fresh.UrlId)));
            }
        }
    }

    private void Reward(ScoredLink scored, Candidate page, double relevance)
    {
        foreach (var parent in scored.Parents)
        {
            var source = scores.SourceAt(parent);
            scores.Save(parent, source with { Yield = source.Yield + relevance, Tried = source.Tried + 1 });
        }

        learner?.Learn(scored.UrlId, page.Referrer is null ? null : catalog.Urls.Find(page.Referrer), scored, relevance);
    }

    private void Note(LinkHint hint, long parent, int offTopicHops)
    {
        if (follower.AdmittedId(hint.Url) is not { } id)
        {
            return;
        }

        var known = scores.Find(id) ?? new ScoredLink(id, 0, [], hint.Features, offTopicHops, 0);
        var reopens = known is { IsOpen: false } && known.OffTopicHops > energy && offTopicHops <= energy;
        if ((!known.IsOpen && !reopens) || known.Parents.Contains(parent) || IsFetchedOrSeed(id))
        {
            return;
        }

        if (reopens)
        {
            follower.Reconsider(catalog.Skipped.Find(id));
        }

        Rank(
            Rescored(known with
            {
                IsOpen = true,
                Inlinks = known.Inlinks + 1,
                Parents = [.. known.Parents.TakeLast(MostParents - 1), parent],
                OffTopicHops = Math.Min(known.OffTopicHops, offTopicHops),
                FromWords = Math.Max(known.FromWords, WordsWeight * hint.Score),
            }),
            hint.Url);
    }

    /// <summary>The parents' mean promise, shaded while they are few.</summary>
    private ScoredLink Rescored(ScoredLink scored) => scored with
    {
        FromParents = ParentsWeight
            * scored.Parents.Sum(parent => scores.SourceAt(parent).Promise) / (scored.Parents.Length + 0.5)
            + ExplorationBonus / (1 + scored.OffTopicHops),
        Learnt = learner?.Predict(scored.Features) ?? 0,
    };

    private void Rank(ScoredLink scored, WebUrl url)
    {
        scores.Save(scored);
        follower.Prioritise(url, LinkPriority.OfTopic(scored.Score, scored.OffTopicHops));
    }

    private void Close(ScoredLink? scored)
    {
        if (scored is not null)
        {
            scores.Save(scored with { IsOpen = false });
        }
    }

    // A seed keeps its place ahead of every link.
    private bool IsFetchedOrSeed(long urlId) => catalog.Database.Number(
        "SELECT 1 FROM pages WHERE url_id = ?1 UNION ALL SELECT 1 FROM seeds WHERE url_id = ?1", urlId) is not null;
}
