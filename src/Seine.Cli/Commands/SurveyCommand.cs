using Seine.Catalog;
using Seine.Cli.Output;
using Seine.Crawling;
using Seine.Profiles;
using Seine.Sharing;
using Seine.Survey;
using static Seine.Cli.Output.TerminalText;

namespace Seine.Cli.Commands;

internal sealed class SurveyCommand() : SeededCommand(
    "survey", "Profile the front pages of many sites, from lists, zone files, feeds or any text with URLs.",
    "seine survey --seeds top-1m.csv -o web",
    "seine survey --seeds edu.zone -o edu --discover --probe --geo GeoLite2-Country.mmdb --geo GeoLite2-ASN.mmdb",
    "seine survey -o web --max-age 7d")
{
    protected override async Task<int> RunAsync(CrawlOptions options, bool json, CancellationToken interrupted)
    {
        var status = await Surveyor.RunAsync(CrawlDisplay.WithVisitProgress(options), interrupted);
        if (json)
        {
            StatusReport.PrintJson(status);
        }

        using var crawl = CrawlFolder.Open(options.Folder);
        var (counts, ending) = (crawl.CountSites(by: [SiteFacet.Outcome, SiteFacet.Cms]), status.LastRun?.Ending);
        var isAlone = status.Membership is null && !status.Skipped.ContainsKey(ShardsFeature.Code);
        if (status.Pages == 0 && ending == CrawlEnding.Finished && isAlone)
        {
            var causes = crawl.Sites(take: 3).Select(site => $"\n  {site.Name}: {site.Detail}");
            Messages.Error($"No site could be surveyed.{string.Concat(causes)}");
            return ExitCode.Failed;
        }

        Messages.Say(CrawlDisplay.Headline(status));
        Messages.Say($"  {Count(counts.Total, "site")}: {Commonest(counts.By[SiteFacet.Outcome])}");
        if (Commonest(counts.By[SiteFacet.Cms]) is [_, ..] systems)
        {
            Messages.Say($"  {systems}");
        }

        CrawlDisplay.Warn(status);
        Messages.Say($"Next:\n  seine sites {Quote(options.Folder)}\n  seine sites {Quote(options.Folder)} --by technology");
        return ending == CrawlEnding.Interrupted ? ExitCode.Interrupted : ExitCode.Done;
    }

    private static string Commonest(IEnumerable<FacetCount> counts) => string.Join(
        ", ", counts.Where(count => count.Value is not null).Take(6).Select(count => $"{count.Sites:N0} {count.Value}"));
}
