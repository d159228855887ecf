using Seine.Crawling;

namespace Seine.Traps;

/// <summary>Keeps a crawl out of URL spaces that have no end.</summary>
internal sealed class TrapsFeature : IFeature
{
    public FeaturePlan? Plan(CrawlPlan plan) => plan.Options.IgnoreTraps
        ? null
        : new(context => [new TrapDetector(context.Database, plan.DomainOf, plan.Options.OnNotice)])
        {
            LinkRule = RunawayUrls.Judge,
        };
}
