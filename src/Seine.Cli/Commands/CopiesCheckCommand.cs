using System.CommandLine;
using System.Globalization;
using Seine.Cli.Output;
using Seine.Copies;
using Seine.Similarity.Copies;
using Seine.Storage;
using static Seine.Cli.Output.TerminalText;

namespace Seine.Cli.Commands;

internal sealed class CopiesCheckCommand : CopiesCommand
{
    private readonly InputFlags inputs;
    private readonly Option<CopyMethod?> method;
    private readonly Option<double?> minOverlap;
    private readonly Option<int?> boilerplate;
    private readonly Option<string[]> collections;
    private readonly Option<string?> report;
    private readonly Option<bool> register;
    private readonly RegisterFlags place;

    public CopiesCheckCommand() : base(
        "check", "Find the originals that documents copy from, and where.",
        "seine copies check originals.db essays/ --report copies.html", "seine copies check originals.db posts.jsonl --json",
        "seine copies check essays.db new/ --register --min-overlap 0.5")
    {
        inputs = new InputFlags(this);
        report = AddOption<string?>("--report", "Also write a page that shows the texts side by side.", "FILE.html");
        method = AddChoice<CopyMethod>("--method", "How texts are compared. [default: passages]");
        minOverlap = AddOption("--min-overlap", "The least overlap to report, from 0 to 1. [default: 0]", "SHARE", ReadShare);
        boilerplate = AddOption(
            "--boilerplate", "Text that N unrelated originals share is no copy; 0 is never. [default: 5]", "N", ReadSources);
        collections = AddOption<string[]>("--collection", "Only sources in this collection. Repeatable.", "NAME");
        register = AddOption<bool>("--register", "Register each document that is not a copy.");
        place = new RegisterFlags(this, "--into");
    }

    protected override void Run(string path, ParseResult parsed, CancellationToken interrupted)
    {
        var (page, keep) = (parsed.GetValue(report), place.Read(parsed));
        if (!parsed.GetValue(register) && keep != new RegisterOptions())
        {
            throw new InputException("--into, --owner and --expire-after go with --register. Add it, or leave them out.");
        }

        if (page is not null && inputs.Paths(parsed).Append(path).Select(Path.GetFullPath).Contains(Path.GetFullPath(page)))
        {
            throw new InputException($"The report would overwrite {page}. Give --report another name.");
        }

        var documents = Documents(inputs.Paths(parsed), inputs.Options(parsed), interrupted);
        using var registry = parsed.GetValue(register) ? CopyRegistry.Open(path) : CopyRegistry.OpenToRead(path);
        var only = parsed.GetValue(collections) ?? [];

        // What is checked against one collection is registered there, unless told otherwise.
        keep = keep with { Collection = keep.Collection ?? (only is [var single] ? single : null) };
        RequireCollections(registry, only.Where(name => !parsed.GetValue(register) || name != keep.Collection));
        var options = new CopyOptions
        {
            Method = parsed.GetValue(method) ?? CopyMethod.Passages,
            MinOverlap = parsed.GetValue(minOverlap) ?? 0,
            BoilerplateSources = parsed.GetValue(boilerplate) ?? new CopyOptions().BoilerplateSources,
        };
        var display = new CopiesDisplay(WantsJson(parsed));
        var checks = documents.Select(document =>
        {
            var matches = registry.Check(document.Text, options, only);
            display.Show(document, matches);
            if (matches is [] && parsed.GetValue(register))
            {
                registry.Register([document], keep);
                Messages.Say($"registered {document.Id}");
            }

            return (document, matches);
        });
        Drain(checks, page);
        display.End();
        Messages.Say($"Found copying in {display.Copies:N0} of {Count(display.Documents, "document")}.{Skipped}"
            + (page is null ? "" : $" The report is {page}."));
    }

    private static void Drain(IEnumerable<(CopyDocument, IReadOnlyList<CopyMatch>)> checks, string? page)
    {
        if (page is null)
        {
            _ = checks.Count();
            return;
        }

        OutputFile.Write(page, file =>
        {
            using var html = new StreamWriter(file, leaveOpen: true);
            CopyReport.Write(html, checks);
        });
    }

    private static double ReadShare(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var share) && share is >= 0 and <= 1
            ? share
            : throw new InputException($"'{text}' is not a number from 0 to 1, such as 0.5.");

    private static int ReadSources(string text) =>
        int.TryParse(text, CultureInfo.InvariantCulture, out var count) && count is 0 or (>= 2 and <= 64)
            ? count
            : throw new InputException($"'{text}' is neither 0 nor a number from 2 to 64.");
}
