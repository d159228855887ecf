using System.CommandLine;
using Seine.Catalog;
using Seine.Cli.Output;
using Seine.Crawling;
using Seine.Profiles;

namespace Seine.Cli.Commands;

internal sealed class SitesCommand : SeineCommand
{
    private const int RowsInATerminal = 50;

    private readonly List<Func<ParseResult, SiteFilter, SiteFilter>> filters = [];
    private readonly Argument<string> folder;
    private readonly Option<string[]> by;
    private readonly Option<SiteOrder?> order;
    private readonly Option<int?> top;
    private readonly Option<bool> changes;
    private readonly Option<bool> json;
    private readonly Option<bool> csv;
    private readonly Option<SiteFormat?> format;

    public SitesCommand() : base(
        "sites", "List or count the sites of a survey or a crawl, by what they run on and where.",
        "seine sites web --technology drupal --server iis --suffix edu --by module",
        "seine sites web --cms wordpress --version 4 --max-rank 100000 --csv",
        "seine sites web --changes")
    {
        folder = AddFolderArgument();
        Names("--technology", "It uses this. Repeatable.", (filter, names) => filter with { Technologies = names }, "--tech");
        Text("--cms", "NAME", "Its CMS or shop.", (filter, text) => filter with { Cms = text });
        Text("--version", "V", "Of the first --technology, or else of the CMS. 7 takes in 7.98.",
            (filter, text) => filter with { Version = text });
        Names("--module", "It has this module, plugin or theme. Repeatable.", (filter, names) => filter with { Modules = names });
        Text("--server", "NAME", "Its server, such as nginx or iis.", (filter, text) => filter with { Server = text });
        Text("--suffix", "SUFFIX", "Its public suffix. uk takes in ac.uk.", (filter, text) => filter with { Suffix = text });
        Text("--domain", "DOMAIN", "Its registrable domain.", (filter, text) => filter with { Domain = text });
        Text("--country", "CODE", "The country of its address, such as SE.", (filter, text) => filter with { Country = text });
        Text("--provider", "TEXT", "A part of its provider's name.", (filter, text) => filter with { Provider = text });
        Text("--industry", "NAME", "Its industry.", (filter, text) => filter with { Industry = text });
        Text("--outcome", "CODE", "How it answered: ok, redirect, http_error, robots...",
            (filter, text) => filter with { Outcome = text });
        Text("--name", "TEXT", "A part of its name.", (filter, text) => filter with { Name = text });
        Bound("--min-rank", "Its rank is at least this.", (filter, bound) => filter with { MinRank = bound });
        Bound("--max-rank", "It is among this many top sites.", (filter, bound) => filter with { MaxRank = bound });
        Bound("--min-inlinks", "At least this many sites link to it.", (filter, bound) => filter with { MinInlinks = bound });
        Bound("--max-inlinks", "At most this many do.", (filter, bound) => filter with { MaxInlinks = bound });
        by = AddOption<string[]>(
            "--by", $"Count by {SettingTypes.Choice<SiteFacet>().ValueName?.Replace("|", ", ")}. Repeatable.", "FACET");
        order = AddChoice<SiteOrder>("--sort", "The order of the list. [default: name]");
        top = AddOption(
            "--top", $"The most rows. [default: all, or {RowsInATerminal} in a terminal]", "K", SettingTypes.Number.Parse);
        changes = AddOption<bool>("--changes", "List the technologies that came, went or changed version.");
        format = AddChoice<SiteFormat>("--format", "How to print. [default: table]");
        json = AddJsonFlag();
        csv = AddOption<bool>("--csv", "Print CSV.");
    }

    protected override Task<int> RunAsync(ParseResult parsed, CancellationToken interrupted)
    {
        var filter = filters.Aggregate(new SiteFilter(), (so, narrow) => narrow(parsed, so));
        var facets = Split(parsed.GetValue(by)).Select(Facet).ToList();
        if ((parsed.GetValue(json) && parsed.GetValue(csv)) || (facets.Count > 0 && parsed.GetValue(changes)))
        {
            throw new InputException(facets.Count > 0 ? "Give either --by or --changes." : "Give either --json or --csv.");
        }

        var shape = parsed.GetValue(json) ? SiteFormat.Json
            : parsed.GetValue(csv) ? SiteFormat.Csv
            : parsed.GetValue(format) ?? default;
        var limit = parsed.GetValue(top)
            ?? (shape == SiteFormat.Table && StandardOutput.IsTerminal ? RowsInATerminal : int.MaxValue);
        using var crawl = CrawlFolder.Open(parsed.GetRequiredValue(folder));
        var report = new SiteReport(shape, interrupted);
        var rows = facets.Count > 0 ? report.Print(crawl.CountSites(filter, facets, limit))
            : parsed.GetValue(changes) ? report.Print(crawl.TechnologyChanges(filter).Take(limit))
            : report.Print(crawl.Sites(filter, parsed.GetValue(order) ?? default, take: limit));
        if (rows == 0)
        {
            Messages.Say(
                parsed.GetValue(changes) ? "No change has been seen." : "No site matches. --by FACET shows what there is.");
        }
        else if (rows >= limit && parsed.GetValue(top) is null)
        {
            Messages.Say($"At most {limit} rows are shown. --top, --json or --csv gives more.");
        }

        return Task.FromResult(ExitCode.Done);
    }

    private static string[] Split(string[]? values) =>
        string.Join(',', values ?? []).Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    private static SiteFacet Facet(string name) =>
        SettingTypes.Choice<SiteFacet>().Parse(name is "tech" ? "technology" : name.Replace("-", "").Replace("_", ""));

    private void Text(string name, string valueName, string help, Func<SiteFilter, string?, SiteFilter> narrow)
    {
        var option = AddOption<string?>(name, help, valueName);
        filters.Add((parsed, filter) => narrow(filter, parsed.GetValue(option)));
    }

    private void Names(string name, string help, Func<SiteFilter, string[], SiteFilter> narrow, params string[] aliases)
    {
        var option = AddOption<string[]>(name, help, "NAME", aliases);
        filters.Add((parsed, filter) => narrow(filter, Split(parsed.GetValue(option))));
    }

    private void Bound(string name, string help, Func<SiteFilter, long?, SiteFilter> narrow)
    {
        var option = AddOption(name, help, "N", SettingTypes.LargeNumber.Parse);
        filters.Add((parsed, filter) => narrow(filter, parsed.GetValue(option)));
    }
}
