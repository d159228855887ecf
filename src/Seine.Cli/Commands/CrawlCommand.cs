using System.CommandLine;
using Seine.Cli.Output;

namespace Seine.Cli.Commands;

internal sealed class CrawlCommand : SeineCommand
{
    private readonly Argument<string[]> urls;
    private readonly Option<string?> folder;
    private readonly CrawlFlags flags;
    private readonly Option<bool> json;

    public CrawlCommand() : base(
        "crawl", "Crawl into a folder. The same command again resumes.",
        "seine crawl https://example.com/docs -o docs",
        "seine crawl example.com -o site --scope domain --sitemaps --exclude '/tag/' --max-pages 5000",
        "seine crawl --seeds sites.csv -o front-pages --depth 0")
    {
        urls = AddArgument<string[]>("URL", "Where to start: URLs or bare domains.");
        folder = AddOption<string?>("--output", "The crawl folder.", "DIR", "-o");
        flags = new CrawlFlags(this);
        json = AddJsonFlag();
    }

    protected override async Task<int> RunAsync(ParseResult parsed, CancellationToken interrupted)
    {
        var options = flags.Read(parsed, parsed.GetValue(folder));
        options = parsed.GetValue(urls) is [_, ..] seeds ? options with { Seeds = seeds } : options;
        return await CrawlDisplay.RunAsync(options, parsed.GetValue(json), interrupted);
    }
}
