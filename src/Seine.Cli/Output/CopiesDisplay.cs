using Seine.Copies;

namespace Seine.Cli.Output;

/// <summary>The matches of <c>copies check</c>. A pipe gets them as they come; a terminal, one table at the end.</summary>
internal sealed class CopiesDisplay(bool json)
{
    private readonly List<string[]> rows = [];

    public int Documents { get; private set; }

    public int Copies { get; private set; }

    public void Show(CopyDocument document, IReadOnlyList<CopyMatch> matches)
    {
        (Documents, Copies) = (Documents + 1, Copies + Math.Min(1, matches.Count));
        foreach (var (source, (overlap, verdict, passages)) in matches.Select(match => (match.Source, match.Evidence)))
        {
            var name = verdict.ToString().ToLowerInvariant();
            if (!json)
            {
                rows.Add([document.Id, source.Id, name, SideBySide.Percent(overlap), $"{passages.Count}", source.Collection]);
                continue;
            }

            Messages.EndProgress();
            StandardOutput.Json(line =>
            {
                line.WriteString("document", document.Id);
                line.WriteString("source", source.Id);
                line.WriteNumber("overlap", overlap);
                line.WriteString("verdict", name);
                line.WriteObjects("passages", passages, passage =>
                {
                    line.WriteNumber("offset", passage.Offset);
                    line.WriteNumber("length", passage.Length);
                    line.WriteNumber("source_offset", passage.SourceOffset);
                    line.WriteNumber("source_length", passage.SourceLength);
                });
                line.WriteString("collection", source.Collection);
                line.WriteString("owner", source.Owner);
            });
        }

        if (json || !StandardOutput.IsTerminal)
        {
            End();
            StandardOutput.Flush();
        }

        Messages.Progress($"Checked {Documents:N0}, and found copying in {Copies:N0}");
    }

    public void End()
    {
        Messages.EndProgress();
        Tables.Print(["Document", "Source", "Verdict", "Overlap", "Passages", "Collection"], rows);
        rows.Clear();
    }
}
