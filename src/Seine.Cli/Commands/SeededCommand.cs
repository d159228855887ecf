using System.CommandLine;
using Seine.Crawling;

namespace Seine.Cli.Commands;

/// <summary>A command that runs the crawl loop from seeds into a folder.</summary>
internal abstract class SeededCommand : SeineCommand
{
    private readonly Argument<string[]> urls;
    private readonly Option<string?> folder;
    private readonly CrawlFlags flags;
    private readonly Option<bool> json;

    protected SeededCommand(string name, string description, params string[] examples) : base(name, description, examples)
    {
        urls = AddArgument<string[]>("URL", "Where to start: URLs or bare domains.");
        folder = AddOption<string?>("--output", "The crawl folder.", "DIR", "-o");
        flags = new CrawlFlags(this);
        json = AddJsonFlag();
    }

    /// <summary>Without <c>-o</c>, the folder is named after the first URL's site.</summary>
    protected virtual bool NamesFolder => false;

    protected abstract Task<int> RunAsync(CrawlOptions options, bool json, CancellationToken interrupted);

    protected sealed override Task<int> RunAsync(ParseResult parsed, CancellationToken interrupted)
    {
        var options = flags.Read(parsed, parsed.GetValue(folder), site: NamesFolder ? parsed.GetValue(urls) ?? [] : null);
        options = parsed.GetValue(urls) is [_, ..] seeds ? options with { Seeds = seeds } : options;
        return RunAsync(options, parsed.GetValue(json), interrupted);
    }
}
