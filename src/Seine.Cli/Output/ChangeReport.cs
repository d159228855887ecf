using Seine.Diffs;
using Seine.Freshness;
using Seine.Units;
using static Seine.Cli.Output.TerminalText;

namespace Seine.Cli.Output;

/// <summary>Changes and diffs, for a person and for a script.</summary>
internal static class ChangeReport
{
    public static void Print(IEnumerable<PageVersion> versions, bool json, bool withIds = false)
    {
        if (!json)
        {
            Tables.Print([withIds ? "Version" : "URL", "Change", "At", "What"], versions.Select(version => new[]
            {
                withIds ? $"{version.Id}" : version.Url, SnakeCase(version.Change), Times.Rfc3339(version.At),
                version.RedirectTo is { } target ? $"moved to {target}"
                : version.Status >= 300 ? $"status {version.Status}"
                : string.Join(", ", version.Changed),
            }));
            return;
        }

        foreach (var version in versions)
        {
            StandardOutput.Json(line =>
            {
                line.WriteString("url", version.Url);
                line.WriteString("change", SnakeCase(version.Change));
                line.WriteString("at", Times.Rfc3339(version.At));
                line.WriteStrings("changed", version.Changed);
                line.WriteNumber("version", version.Id);
                line.WriteNumber("status", version.Status);
                line.WriteString("title", version.Title);
                line.WriteString("redirect_to", version.RedirectTo);
            });
        }
    }

    public static void Print(PageDiff diff, bool full)
    {
        static string Label(PageVersion? version) =>
            version is null ? "nothing" : $"version {version.Id}, {Times.Rfc3339(version.At)}";

        StandardOutput.Line($"--- {Label(diff.From)}\n+++ {Label(diff.To)}");
        foreach (var (name, parts) in diff.Fields)
        {
            Line([new(DiffKind.Same, $"{name}: "), .. parts]);
        }

        if (full || diff.Text.Any(part => part.Kind != DiffKind.Same))
        {
            Line(full ? diff.Text : diff.Text.Abridged());
        }
    }

    public static void PrintJson(PageDiff diff) => StandardOutput.Json(line =>
    {
        line.WriteString("url", diff.To.Url);
        line.WriteNumberOrNull("from", diff.From?.Id);
        line.WriteNumber("to", diff.To.Id);
        line.WriteDiff("text", diff.Text);
        line.WriteStartObject("fields");
        diff.Fields.ToList().ForEach(field => line.WriteDiff(field.Key, field.Value));
        line.WriteEndObject();
    });

    /// <summary>A terminal gets colours as well as the marks.</summary>
    private static void Line(IEnumerable<DiffPart> parts)
    {
        var colours = StandardOutput.IsTerminal && Environment.GetEnvironmentVariable("NO_COLOR") is null or "";
        var text = string.Concat(parts.Select(part => part.Kind == DiffKind.Same ? Clean(part.Text)
            : colours ? $"\e[{(part.Kind == DiffKind.Added ? 32 : 31)}m{Clean(WordDiff.Marked([part]))}\e[0m"
            : Clean(WordDiff.Marked([part]))));
        StandardOutput.Stream.Write(System.Text.Encoding.UTF8.GetBytes(text.TrimEnd() + "\n"));
    }
}
