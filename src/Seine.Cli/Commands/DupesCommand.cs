using System.CommandLine;
using System.Text.Json;
using Seine.Catalog;
using Seine.Cli.Output;
using Seine.Duplicates;

namespace Seine.Cli.Commands;

internal sealed class DupesCommand : SeineCommand
{
    private readonly Argument<string> folder;
    private readonly Option<bool> hosts;
    private readonly Option<bool> json;

    public DupesCommand() : base(
        "dupes", "List a crawl's duplicate groups, largest first, or its mirror hosts.",
        "seine dupes docs", "seine dupes docs --hosts --json")
    {
        folder = AddFolderArgument();
        hosts = AddOption<bool>("--hosts", "List the hosts that repeat another.");
        json = AddJsonFlag();
    }

    protected override Task<int> RunAsync(ParseResult parsed, CancellationToken interrupted)
    {
        using var crawl = CrawlFolder.Open(parsed.GetRequiredValue(folder));
        if (parsed.GetValue(hosts))
        {
            PrintMirrors(crawl.Mirrors(interrupted), parsed.GetValue(json));
        }
        else
        {
            PrintGroups(crawl, parsed.GetValue(json), interrupted);
        }

        return Task.FromResult(ExitCode.Done);
    }

    private static void PrintGroups(CrawlFolder crawl, bool asJson, CancellationToken interrupted)
    {
        var (groups, duplicates) = (0L, 0L);
        foreach (var group in crawl.DuplicateGroups())
        {
            interrupted.ThrowIfCancellationRequested();
            (groups, duplicates) = (groups + 1, duplicates + group.Duplicates);
            if (asJson)
            {
                StandardOutput.Json(writer => Write(writer, group.Winner, crawl.DuplicatesOf(group.Winner)));
                continue;
            }

            StandardOutput.Line(group.Winner);
            foreach (var page in crawl.DuplicatesOf(group.Winner))
            {
                // Rounded down, so that only the same text reads as 100%.
                StandardOutput.Line($"  {Math.Floor(Math.Round(page.Similarity * 100, 9)),3}%  {page.Url}");
            }
        }

        StandardOutput.Flush();
        Messages.Say(groups == 0
            ? "No page repeats another."
            : $"{TerminalText.Count(duplicates, "duplicate")} in {TerminalText.Count(groups, "group")}.");
    }

    private static void PrintMirrors(IReadOnlyList<Mirror> mirrors, bool asJson)
    {
        if (mirrors.Count == 0)
        {
            Messages.Say("No host repeats another.");
        }

        foreach (var mirror in mirrors)
        {
            if (asJson)
            {
                StandardOutput.Json(writer => Write(writer, mirror));
                continue;
            }

            var kind = mirror.IsAlias ? "an alias" : "a mirror";
            StandardOutput.Line($"{mirror.Host} is {kind} of {mirror.Original}{(mirror.IsSkipped ? " (skipped)" : "")}");
            StandardOutput.Line(
                $"  {mirror.Shared:N0} of its {mirror.Pages:N0} pages are shared: {mirror.Identical:N0} with the same text, "
                + $"{mirror.SamePath:N0} at the same path, {mirror.SameAddress:N0} from the same address");
            mirror.Examples.ToList().ForEach(example => StandardOutput.Line($"  {example.Url} repeats {example.Original}"));
        }
    }

    private static void Write(Utf8JsonWriter json, string winner, IEnumerable<DuplicatePage> members)
    {
        json.WriteString("winner", winner);
        json.WriteObjects("members", members, member =>
        {
            json.WriteString("id", member.Url);
            json.WriteNumber("similarity", member.Similarity);
        });
    }

    private static void Write(Utf8JsonWriter json, Mirror mirror)
    {
        json.WriteString("host", mirror.Host);
        json.WriteString("original", mirror.Original);
        json.WriteString("kind", mirror.IsAlias ? "alias" : "mirror");
        json.WriteBoolean("skipped", mirror.IsSkipped);
        json.WriteNumber("pages", mirror.Pages);
        json.WriteNumber("shared", mirror.Shared);
        json.WriteNumber("identical", mirror.Identical);
        json.WriteNumber("same_path", mirror.SamePath);
        json.WriteNumber("same_address", mirror.SameAddress);
        json.WriteObjects("examples", mirror.Examples, example =>
        {
            json.WriteString("url", example.Url);
            json.WriteString("original", example.Original);
        });
    }
}
