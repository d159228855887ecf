using Spectre.Console;

namespace Seine.Cli.Output;

/// <summary>Rows on standard output: a table in a terminal, and tab-separated lines in a pipe.</summary>
internal static class Tables
{
    // A table is laid out in memory, so a long listing is drawn a part at a time.
    private const int RowsAtOnce = 1_000;

    public static void Print(string[] headings, IEnumerable<string[]> rows)
    {
        foreach (var part in rows.Select(row => Array.ConvertAll(row, Cell)).Chunk(RowsAtOnce))
        {
            if (StandardOutput.IsTerminal)
            {
                Draw(headings, part);
            }
            else
            {
                Array.ForEach(part, row => StandardOutput.Line(string.Join('\t', row)));
            }
        }
    }

    private static string Cell(string text) => TerminalText.Clean(text.ReplaceLineEndings(" ").Replace('\t', ' '));

    private static void Draw(string[] headings, string[][] rows)
    {
        var table = new Table().Border(TableBorder.Simple);
        table.AddColumns(
            [.. headings.Select(heading => new TableColumn(new Text(heading, new Style(decoration: Decoration.Bold))))]);
        Array.ForEach(rows, row => table.AddRow(row.Select(cell => new Text(cell))));
        AnsiConsole.Write(table);
    }
}
