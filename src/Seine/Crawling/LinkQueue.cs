using Seine.Catalog;
using Seine.Focus;
using Seine.Urls;

namespace Seine.Crawling;

/// <summary>Lets an order other than breadth-first reach the frontier by way of the link follower.</summary>
internal sealed class LinkQueue(CatalogWriter catalog, LinkFollower follower) : ILinkQueue
{
    public static void AddOrder(CrawlParts parts)
    {
        var (options, queue) = (parts.Plan.Options, new LinkQueue(parts.Catalog, parts.Follower));
        if (parts.Plan.TopicScorer is { } scorer)
        {
            var topic = new TopicOrder(options.Topic, scorer, parts.Catalog, queue);
            parts.Analysers.Add(topic);
            parts.LastRules.Add(topic.Judge);
        }
        else if (options.Order != CrawlOrder.Breadth)
        {
            parts.Analysers.Add(new ImportanceOrder(options.Order, parts.Catalog.Database, queue));
        }
    }

    public long? AdmittedId(WebUrl url) => follower.AdmittedId(url);

    public void Prioritise(WebUrl url, double priority) => follower.Prioritise(url, priority);

    public void Revive(long urlId) => follower.Reconsider(catalog.Skipped.Find(urlId));
}
