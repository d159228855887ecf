using Seine.Crawling;

namespace Seine.Traps;

/// <summary>Keeps a crawl out of URL spaces that have no end.</summary>
internal sealed class TrapsFeature : IFeature
{
    public IReadOnlyList<string> CatalogVersions => ["", PatternScores.Table];

    // Scores from several crawls cannot be added up, and are soon learnt again.
    public IReadOnlyList<string> NotCopied => ["url_patterns", "reopened_hosts"];

    public FeaturePlan? Plan(CrawlPlan plan) => plan.Options.IgnoreTraps
        ? null
        : new(context => [new TrapDetector(context.Database, plan.DomainOf, plan.Options.OnNotice), new BarrenVariants(context)])
        {
            LinkRule = RunawayUrls.Judge,
        };
}
