using Seine.Accounts;
using Seine.Alerts;
using Seine.Catalog;
using Seine.Copies;
using Seine.Crawling;
using Seine.Duplicates;
using Seine.Focus;
using Seine.Freshness;
using Seine.Logins;
using Seine.Metrics;
using Seine.Rendering;
using Seine.Sharing;
using Seine.Survey;
using Seine.Traps;
using Seine.Watching;

namespace Seine;

/// <summary>The features of one run, in the order in which their hooks are asked. No other place lists them.</summary>
internal sealed class FeatureList
{
    public FeatureList()
    {
        var alerts = new AlertsFeature();
        All =
        [
            new RenderingFeature(),
            new ShardsFeature(),
            new LoginsFeature(),
            new MetricsFeature(),
            new DuplicatesFeature(),
            Survey = new SurveyFeature(),
            new FocusFeature(),
            new TrapsFeature(),
            new FreshnessFeature(),
            new CopiesFeature(alerts),
            Watches = new WatchesFeature(alerts),
            alerts,
            new AccountsFeature(),
            new ScrapingFeature(),
        ];
    }

    public static FolderSchema Schema { get; } = new(new FeatureList().All);

    public IReadOnlyList<IFeature> All { get; }

    public SurveyFeature Survey { get; }

    public WatchesFeature Watches { get; }
}
