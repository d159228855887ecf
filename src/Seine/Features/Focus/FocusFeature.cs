using Seine.Catalog;
using Seine.Crawling;
using Seine.Storage;

namespace Seine.Focus;

/// <summary>The orders other than breadth-first: by depth, by importance and by topic.</summary>
internal sealed class FocusFeature : IFeature
{
    public IReadOnlyList<string> CatalogVersions => [FocusTables.Script];

    public PageExtension PageExtension => new(
        ["(SELECT relevance FROM relevance WHERE url_id = p.url_id)"], Joins: "",
        (page, row, first) => row.IsNull(first) ? page : page with { Relevance = row.Double(first) });

    public IReadOnlyList<string> NotCopied => ["leads", "link_model"];

    public FeaturePlan? Plan(CrawlPlan plan)
    {
        var options = plan.Options;
        var scorer = TopicScorers.Of(options.Order, options.Topic, options.OnNotice);
        ICrawlHooks OrderFor(CrawlContext context) => scorer is null
            ? new ImportanceOrder(options.Order, context.Database, context.Follower)
            : new TopicOrder(options.Topic, scorer, context.Catalog, context.Follower);
        return scorer is null && options.Order == CrawlOrder.Breadth
            ? null
            : new(context => [OrderFor(context)]) { ReadsAnchors = scorer is not null, LearnsFromEachPage = true };
    }

    public Explanation Explain(Database catalog, long urlId, Explanation explanation) =>
        explanation with { Score = ScoreOf(catalog, urlId) };

    private static LinkScore? ScoreOf(Database database, long urlId) => database.First(
        "SELECT score, inlinks, from_parents, from_words, learnt, barren FROM leads WHERE url_id = ?1",
        row => new LinkScore
        {
            Value = row.Double(0),
            Inlinks = row.Int(1),
            FromParents = row.DoubleOrNull(2),
            FromWords = row.DoubleOrNull(3),
            Learnt = row.DoubleOrNull(4),
            OffTopicHops = row.IntOrNull(5),
        },
        urlId);
}
