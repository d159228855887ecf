using Seine.Crawling;

namespace Seine.Logins;

/// <summary>Keeps a crawl that is logged in away from the links that would end its session or delete something.</summary>
internal sealed class LoginsFeature : IFeature
{
    public FeaturePlan? Plan(CrawlPlan plan)
    {
        if (!plan.HasCredentials)
        {
            return null;
        }

        var links = new UnsafeLinks();
        return new(context => [links.Resume(context.Database)]) { LinkRule = links.Judge, ReadsAnchors = true };
    }
}
