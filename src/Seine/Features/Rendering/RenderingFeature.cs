using Seine.Crawling;

namespace Seine.Rendering;

/// <summary>Reads pages as a browser builds them.</summary>
internal sealed class RenderingFeature : IFeature
{
    public FeaturePlan? Plan(CrawlPlan plan)
    {
        if (plan.Options is not { Render: true } options)
        {
            return null;
        }

        var browser = ChromiumFinder.Find(options.Browser);
        return new(_ => [new PageRendering(new(browser, options.Fetch, options.Time), options.PerHost, options.Fetch.Deadline)])
        {
            MakesSubrequests = true,
        };
    }
}
