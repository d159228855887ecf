using Seine.Catalog;
using Seine.Crawling;
using Seine.Storage;

namespace Seine.Duplicates;

/// <summary>Groups the pages that repeat each other, and finds mirrors.</summary>
internal sealed class DuplicatesFeature : IFeature
{
    public IReadOnlyList<string> CatalogVersions => [DuplicateTables.Script + CatalogTables.Tally("duplicates", column: null)];

    public PageExtension PageExtension => DuplicateRows.PageExtension;

    public IReadOnlyList<string> NotCopied =>
    [
        "sketches", "signatures", "holders", "contents", "grouping", "band_runs", "band_log", "band_removals", "duplicates",
        "groups", "mirrors", "matches",
    ];

    public FeaturePlan Plan(CrawlPlan plan)
    {
        var options = plan.Options.Duplicates;
        Require.That(options.Threshold is > 0 and <= 1, "DuplicateOptions.Threshold must be above 0 and at most 1.");
        _ = WinnerRules.ReadSuffixes(options.PreferSuffixes);
        return new(context => options.SkipMirrors
            ? [new DuplicateFinder(context.Catalog, options, plan.Options.OnNotice), new MirrorSkipper(context)]
            : [new DuplicateFinder(context.Catalog, options, plan.Options.OnNotice)]);
    }

    public void Merge(MergeContext merge) =>
        PageGroups.Regroup(merge.Target.Database, merge.Options.Duplicates, merge.Cancellation);

    public void Prune(Database catalog) => DuplicateRows.DropUnusedFingerprints(catalog);

    public IEnumerable<string> Verify(Database catalog) =>
        DuplicateRows.WithoutWinner(catalog).Select(url => $"{url}: it is a duplicate of no page");

    public void Report(Database catalog, CrawlStatus status) => status.Duplicates = DuplicateRows.Count(catalog);
}
