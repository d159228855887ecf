using System.CommandLine;
using Seine.Catalog;
using Seine.Cli.Output;
using Seine.Crawling;
using Seine.Duplicates;

namespace Seine.Cli.Commands;

internal sealed class SimilarCommand : SeineCommand
{
    private readonly Argument<string> folder;
    private readonly Argument<string> subject;
    private readonly Option<int?> top;
    private readonly Option<bool> json;

    public SimilarCommand() : base(
        "similar", "List the pages of a crawl that are nearest to a page or a document.",
        "seine similar docs https://example.com/docs/faq", "seine similar docs draft.pdf --top 3")
    {
        folder = AddFolderArgument();
        subject = AddArgument<string>("URL|FILE", "A page of the crawl, or a text, HTML or PDF file; - is standard input.");
        top = AddOption("--top", $"How many pages. [default: {SimilarPages.DefaultTop}]", "K", SettingTypes.Number.Parse);
        json = AddJsonFlag();
    }

    protected override Task<int> RunAsync(ParseResult parsed, CancellationToken interrupted)
    {
        using var crawl = CrawlFolder.Open(parsed.GetRequiredValue(folder));
        var (name, count) = (parsed.GetRequiredValue(subject), parsed.GetValue(top) ?? SimilarPages.DefaultTop);
        var similar = new SimilarPages(crawl);
        var pages = IsUrl(crawl, name)
            ? similar.ToUrl(name, count)
            : similar.ToFile(name, count, problem => Messages.Warn($"{problem}"));
        if (pages.Count == 0)
        {
            Messages.Say("No other page has words in common with it.");
        }
        else if (parsed.GetValue(json))
        {
            pages.ToList().ForEach(page => StandardOutput.Json(writer =>
            {
                writer.WriteString("url", page.Url);
                writer.WriteString("title", page.Title);
                writer.WriteNumber("similarity", page.Similarity);
                writer.WriteNumber("jaccard", page.Jaccard);
            }));
        }
        else
        {
            Tables.Print(
                ["Similarity", "Jaccard", "URL", "Title"],
                pages.Select(page => new[] { $"{page.Similarity:0.000}", $"{page.Jaccard:0.000}", page.Url, page.Title ?? "" }));
        }

        return Task.FromResult(ExitCode.Done);
    }

    /// <summary>A name without a scheme is a URL only if no file has it and the crawl does.</summary>
    private static bool IsUrl(CrawlFolder crawl, string name)
    {
        try
        {
            return name.Contains("://", StringComparison.Ordinal)
                || (name != "-" && !File.Exists(name) && crawl.Find(name) is not null);
        }
        catch (InputException)
        {
            return false;
        }
    }
}
