using System.CommandLine;
using Seine.Cli.Output;
using Seine.Crawling;
using Seine.Watching;

namespace Seine.Cli.Watching;

internal sealed class PreviewCommand : WatchCommand
{
    private readonly Argument<string> url;
    private readonly WatchFlags flags;

    public PreviewCommand() : base(
        "preview", "Show what a watch would see of a page now, and add nothing.",
        "seine watch preview news https://example.com/prices --selector .price") =>
        (url, flags) = (AddArgument<string>("URL", "The page or feed."), new WatchFlags(this));

    protected override async Task<int> RunAsync(ParseResult parsed, CancellationToken interrupted)
    {
        var watch = flags.NewWatch(parsed.GetRequiredValue(url), parsed);
        var preview = await Watcher.PreviewAsync(watch, CrawlOptions.Remembered(Folder(parsed)), interrupted);
        StandardOutput.Line(preview.Problem is { } problem ? throw new SeineException($"{preview.Url}: {problem}.")
            : preview.Entries.Count > 0 ? string.Join('\n', preview.Entries)
            : preview.Text);
        if (watch.Keywords.Count > 0)
        {
            Messages.Say($"Relevance: {preview.Relevance}");
        }

        return ExitCode.Done;
    }
}
