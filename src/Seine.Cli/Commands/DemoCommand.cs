using System.CommandLine;
using Seine.Catalog;
using Seine.Cli.Demo;
using Seine.Cli.Output;
using Seine.Crawling;

namespace Seine.Cli.Commands;

internal sealed class DemoCommand : SeineCommand
{
    private readonly Option<string?> folder;
    private readonly Option<bool> json;

    public DemoCommand() : base("demo", "Crawl a small built-in site on loopback. It needs no internet.", "seine demo")
    {
        folder = AddOption<string?>("--output", "A new crawl folder. [default: seine-demo]", "DIR", "-o");
        json = AddJsonFlag();
    }

    protected override async Task<int> RunAsync(ParseResult parsed, CancellationToken interrupted)
    {
        var path = parsed.GetValue(folder)
            ?? Enumerable.Range(1, int.MaxValue).Select(n => n == 1 ? "seine-demo" : $"seine-demo-{n}")
                .First(name => !Path.Exists(name));
        if (new FolderLayout(path).HoldsCrawl)
        {
            throw new InputException($"{path} holds a crawl already. Name a new folder for the demo.");
        }

        using var server = new DemoServer();
        Messages.Say($"Running: seine crawl {server.Url} -o {TerminalText.Quote(path)}");
        var options = new CrawlOptions { Folder = path, Seeds = [server.Url] };
        var code = await CrawlDisplay.RunAsync(options, parsed.GetValue(json), interrupted);
        if (!parsed.GetValue(json))
        {
            using var crawl = CrawlFolder.Open(path);
            Tables.Print(["Status", "URL", "Title", "Note"], crawl.Pages().Select(page => new[]
            {
                $"{page.Status}", page.Url, page.Title ?? "",
                page.DuplicateOf is { } winner ? $"{page.Similarity * 100:0}% like {winner[(server.Url.Length - 1)..]}" : "",
            }));
        }

        return code;
    }
}
