using Seine.Crawling;

namespace Seine.Metrics;

/// <summary>Tells how a run is going: to meters, to a logger and to the progress callback.</summary>
internal sealed class MetricsFeature : IFeature
{
    public FeaturePlan Plan(CrawlPlan plan) => new(HooksFor);

    private static IEnumerable<ICrawlHooks> HooksFor(CrawlContext context)
    {
        yield return new CrawlMetrics(context.Frontier);
        if (context.Options.OnProgress is { } report)
        {
            yield return new ProgressReporter(context, report);
        }

        if (context.Options.Logger is { } logger)
        {
            yield return new CrawlLogger(context, logger);
        }
    }
}
