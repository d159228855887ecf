using Seine.Alerts;
using Seine.Crawling;

namespace Seine.Copies;

/// <summary>Checks a crawl's pages against a registry of originals.</summary>
internal sealed class CopiesFeature(AlertsFeature alerts) : IFeature
{
    public FeaturePlan? Plan(CrawlPlan plan)
    {
        if (plan.Options is not { Copies: { } path } options)
        {
            return null;
        }

        Require.That(options.HasFolder, "CrawlOptions.Copies needs CrawlOptions.Folder, which keeps the alerts.");
        CopyRegistry.OpenToRead(path).Dispose();
        return new(
            context => [new CopyAlerts(CopyRegistry.OpenToRead(path, options.Time), alerts.OutboxOf(context), options.OnNotice)]);
    }
}
