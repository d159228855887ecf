using System.CommandLine;
using Seine.Catalog;
using Seine.Cli.Output;
using Seine.Exporting;

namespace Seine.Cli.Commands;

internal sealed class ExportCommand : SeineCommand
{
    private readonly Argument<string> folder;
    private readonly Option<ExportFormat?> format;
    private readonly Option<string?> output;
    private readonly Option<bool> unique;
    private readonly Option<string[]> statuses;
    private readonly Option<bool> json;

    public ExportCommand() : base(
        "export", "Write out the last good version of each page.",
        "seine export docs --unique > docs.jsonl", "seine export docs --status 404 --format csv",
        "seine export docs --format markdown -o docs-md", "seine export docs -o docs.wacz")
    {
        folder = AddFolderArgument();
        format = AddChoice<ExportFormat>("--format", "By default, what the output's extension says, or jsonl.");
        output = AddOption<string?>("--output", "The file, or for markdown the folder. [default: standard output]", "PATH", "-o");
        unique = AddOption<bool>("--unique", "Only 2xx pages that repeat no other.");
        statuses = AddOption<string[]>(
            "--status", "Only these: 404, 4xx, 500-599, failed (no answer) or all. Repeatable.", "STATUS");
        json = AddJsonFlag();
    }

    protected override Task<int> RunAsync(ParseResult parsed, CancellationToken interrupted)
    {
        using var crawl = CrawlFolder.Open(parsed.GetRequiredValue(folder));
        var path = parsed.GetValue(output) is { } given and not "-" ? given : null;
        var chosen = parsed.GetValue(format) ?? FormatOf(path);
        var filter = new PageFilter { Unique = parsed.GetValue(unique), Statuses = parsed.GetValue(statuses) ?? [] };
        if (parsed.GetValue(json) && chosen != ExportFormat.Jsonl)
        {
            throw new InputException("--json means --format jsonl, and another format was asked for. Leave one out.");
        }

        if (path is not null)
        {
            Messages.Say($"Wrote {TerminalText.Count(crawl.Export(chosen, path, filter, interrupted), "page")} to {path}");
        }
        else if (StandardOutput.IsTerminal && chosen is ExportFormat.Parquet or ExportFormat.Wacz)
        {
            throw new InputException($"{chosen} is a binary format. Name a file with -o.");
        }
        else
        {
            crawl.Export(chosen, StandardOutput.Stream, filter, interrupted);
        }

        return Task.FromResult(ExitCode.Done);
    }

    private static ExportFormat FormatOf(string? path) => Path.GetExtension(path)?.ToLowerInvariant() switch
    {
        ".gz" => FormatOf(Path.GetFileNameWithoutExtension(path)),
        ".csv" => ExportFormat.Csv,
        ".parquet" => ExportFormat.Parquet,
        ".wacz" => ExportFormat.Wacz,
        _ => ExportFormat.Jsonl,
    };
}
