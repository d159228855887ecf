using Seine.Catalog;
using Seine.Focus;
using Seine.Urls;

namespace Seine.Crawling;

/// <summary>Lets an order other than breadth-first reach the frontier by way of the link follower.</summary>
internal sealed class LinkQueue(CatalogWriter catalog, LinkFollower follower) : ILinkQueue
{
    public long? AdmittedId(WebUrl url) => follower.AdmittedId(url);

    public void Prioritise(WebUrl url, double priority) => follower.Prioritise(url, priority);

    public void Revive(long urlId) => follower.Reconsider(catalog.Skipped.Find(urlId));
}
