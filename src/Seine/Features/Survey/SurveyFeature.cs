using Seine.Catalog;
using Seine.Crawling;
using Seine.Profiles;
using Seine.Urls;

namespace Seine.Survey;

/// <summary>Profiles sites: each host that a crawl meets, or the front pages that a survey is given.</summary>
internal sealed class SurveyFeature : IFeature
{
    private Profiler? profiler;

    public IReadOnlyList<string> CatalogVersions => [SiteTables.Script];

    public FeaturePlan Plan(CrawlPlan plan)
    {
        var planned = profiler = new Profiler(plan.Options.Sites, plan.Suffixes, plan.Options.OnNotice);
        return new(context => plan.Options.IsUnscoped
            ? [new SeedRanks(context)]
            : [new SeedRanks(context), new HostProfiles(context.Database, planned, plan.StartedAt)]);
    }

    public SurveyJob JobFor(CrawlContext context) => new(context, profiler!);

    public void Merge(MergeContext merge) => ProbedVersions.Settle(merge.Target.Database);

    private sealed class SeedRanks(CrawlContext context) : ICrawlHooks
    {
        public void AddSeed(SeedUrl seed, WebUrl url)
        {
            if (seed.Rank is { } rank)
            {
                SiteLog.Rank(context.Database, url, rank, context.Plan.StartedAt);
            }
        }
    }
}
