using Seine.Cli.Output;
using Seine.Crawling;

namespace Seine.Cli.Commands;

internal sealed class CrawlCommand() : SeededCommand(
    "crawl", "Crawl into a folder. The same command again resumes.",
    "seine crawl https://example.com/docs",
    "seine crawl https://example.com/docs -o docs --scope auto",
    "seine crawl example.com -o site --scope domain --sitemaps --exclude '/tag/' --max-pages 5000",
    "seine crawl --seeds sites.csv -o front-pages --depth 0")
{
    protected override bool NamesFolder => true;

    protected override Task<int> RunAsync(CrawlOptions options, bool json, CancellationToken interrupted) =>
        CrawlDisplay.RunAsync(options, json, interrupted);
}
