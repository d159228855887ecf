using System.CommandLine;
using Seine.Catalog;
using Seine.Cli.Output;
using Seine.Crawling;
using Seine.Search;

namespace Seine.Cli.Commands;

internal sealed class SearchCommand : SeineCommand
{
    private readonly Argument<string> folder;
    private readonly Argument<string[]> query;
    private readonly Option<string?> host;
    private readonly Option<int?> top;
    private readonly Option<bool> json;

    public SearchCommand() : base(
        "search", "Search a crawl's text. The first search builds the index, and later ones bring it up to date.",
        "seine search docs 'connection pool'", "seine search docs '\"write-ahead log\" checkpoint* -replica' --top 3")
    {
        folder = AddFolderArgument();
        query = AddArgument<string[]>("QUERY", "Words, \"phrases\", -unwanted, prefix*, a OR b, site:HOST.");
        query.Arity = ArgumentArity.OneOrMore;
        host = AddOption<string?>("--host", "Only pages on this host or its subdomains.", "HOST");
        top = AddOption("--top", "How many hits. [default: 10]", "K", SettingTypes.Number.Parse);
        json = AddJsonFlag();
    }

    protected override Task<int> RunAsync(ParseResult parsed, CancellationToken interrupted)
    {
        using var crawl = CrawlFolder.Open(parsed.GetRequiredValue(folder));
        using var index = new SearchIndex(crawl);
        index.CatchUp(done => Messages.Progress(done, "indexed"), interrupted);
        Messages.EndProgress();
        var words = string.Join(' ', parsed.GetRequiredValue(query));
        var hits = index.Search(words, parsed.GetValue(host), parsed.GetValue(top) ?? 10);
        if (parsed.GetValue(json))
        {
            hits.ToList().ForEach(hit => StandardOutput.Json(writer =>
            {
                writer.WriteString("url", hit.Url);
                writer.WriteString("title", hit.Title);
                writer.WriteString("snippet", hit.Snippet);
                writer.WriteNumber("score", Math.Round(hit.Score, 4));
            }));
        }
        else if (StandardOutput.IsTerminal)
        {
            hits.ToList().ForEach(hit => StandardOutput.Line($"{hit.Title ?? "(no title)"}\n  {hit.Url}\n  {hit.Snippet}\n"));
        }
        else
        {
            Tables.Print([], hits.Select(hit => new[] { hit.Url, hit.Title ?? "", hit.Snippet }));
        }

        if (hits.Count == 0)
        {
            Messages.Say("No page matches.");
        }

        return Task.FromResult(ExitCode.Done);
    }
}
