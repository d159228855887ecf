using Seine.Parsing.Html;

namespace Seine.Parsing.Markdown;

internal sealed partial class MarkdownPage
{
    private const int WidestSpan = 64;

    /// <summary>
    /// The cells of each row, with 0 in the places that a spanning cell covers. Null for a table that only lays out the page.
    /// </summary>
    private List<List<int>>? DataRows(int table)
    {
        if (Contains(table, inner => inner is Tag.Table or Tag.H1 or Tag.H2 || inner.Is(Traits.Preformatted)))
        {
            return null;
        }

        var elements = tree.Elements;
        var rows = new List<List<int>>();
        var coveredUntilRow = new int[WidestSpan];
        var (row, cellText) = (-1, 0);
        for (var i = table + 1; i < elements[table].End; i++)
        {
            var isKept = !content.IsDropped(i);
            if (elements[i].Tag.Is(Traits.Cell))
            {
                if (elements[i].Parent != row)
                {
                    rows.Add([]);
                    row = elements[i].Parent;
                }

                Place(isKept ? i : 0, rows, coveredUntilRow);
            }

            var isSkipped = !isKept || elements[i].Tag is Tag.Td or Tag.Th or Tag.Caption;
            cellText += isSkipped ? elements[i].TextLength : 0;
            i = isSkipped ? elements[i].End - 1 : i;
        }

        // Text outside the cells would be lost from a grid.
        var isGrid = rows.Count > 1 && rows.Exists(cells => cells.Count > 1);
        return isGrid && elements[table].TextLength - cellText <= 2 ? rows : null;
    }

    private void Place(int cell, List<List<int>> rows, int[] coveredUntilRow)
    {
        var cells = rows[^1];
        while (cells.Count < WidestSpan && coveredUntilRow[cells.Count] > rows.Count)
        {
            cells.Add(0);
        }

        var first = cells.Count;
        var until = rows.Count + (Number(cell, AttributeName.Rowspan, WidestSpan) ?? 1);
        var end = Math.Min(first + (Number(cell, AttributeName.Colspan, WidestSpan) ?? 1), WidestSpan);
        cells.Add(cell);
        for (var column = first; column < end; column++)
        {
            coveredUntilRow[column] = until;
            if (column > first)
            {
                cells.Add(0);
            }
        }
    }

    private void WriteTable(int table, List<List<int>> rows)
    {
        if (tree.Elements[table + 1].Tag == Tag.Caption)
        {
            WriteElement(table + 1);
        }

        var width = rows.Max(cells => cells.Count);
        inCell = true;
        WriteRow([.. rows[0], .. new int[width - rows[0].Count]]);
        output.Markup("|" + string.Concat(Enumerable.Repeat(" --- |", width)));
        output.Gap = Gap.Line;
        rows[1..].ForEach(WriteRow);
        inCell = false;
    }

    private void WriteRow(List<int> cells)
    {
        output.Markup("|");
        foreach (var cell in cells)
        {
            output.Gap = Gap.Space;
            if (cell > 0)
            {
                WriteOnOneLine(cell);
            }

            output.Gap = Gap.Space;
            output.Markup("|");
        }

        output.Gap = Gap.Line;
    }
}
