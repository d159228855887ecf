using Seine.Inputs;

namespace Seine.Profiles;

/// <summary>A row of a table, with the column of the cell that identifies it.</summary>
internal sealed record TableRow<T>(T Key, int KeyColumn, string[] Cells, string[] Header)
{
    /// <summary>The cell under the first of these names that a heading holds. Null without such a heading.</summary>
    public string? Under(params string[] names) => names
        .Select(name => Array.FindIndex(Header, heading => heading.Contains(name, StringComparison.OrdinalIgnoreCase)))
        .Where(column => column >= 0 && column != KeyColumn)
        .Select(column => Cells.ElementAtOrDefault(column) ?? "")
        .FirstOrDefault();

    /// <summary>The cells after the key and then those before it, less the empty ones and the numbers.</summary>
    public IEnumerable<string> Others =>
        Cells.Skip(KeyColumn + 1).Concat(Cells.Take(KeyColumn)).Where(cell => cell.Any(char.IsLetter));
}

/// <summary>Reads a table that says something of each of many things, with any delimiter and with or without a header.</summary>
internal static class UserTable
{
    private const int MostProblemsShown = 10;

    /// <param name="what">What a row needs, as in "domain".</param>
    /// <exception cref="InputException">The file cannot be read, or has no usable row.</exception>
    public static IEnumerable<TableRow<T>> Read<T>(string path, string what, Func<string, T?> readKey, Action<string>? notice)
        where T : class
    {
        using var file = TextFile.Open(path);
        using var text = new TextFile(file);
        int KeyColumn(string[] cells) => IsComment(cells) ? -1 : Array.FindIndex(cells, cell => readKey(cell) is not null);
        var (delimiter, mostRows) = (CsvRow.NoDelimiter, 0);
        foreach (var other in CsvRow.Delimiters)
        {
            var rows = CsvRow.Preview(text.Sample, other).Count(cells => cells.Length > 1 && KeyColumn(cells) >= 0);
            (delimiter, mostRows) = rows > mostRows ? (other, rows) : (delimiter, mostRows);
        }

        var (row, header, column, problems) = (new CsvRow(delimiter), Array.Empty<string>(), -1, 0);
        for (var isText = !text.IsBinary; isText && row.ReadFrom(text);)
        {
            var cells = delimiter == CsvRow.NoDelimiter
                ? Tidy(row.Trimmed(0)).Split(' ', 2)
                : [.. Enumerable.Range(0, Math.Max(1, row.Width)).Select(at => Tidy(row.Trimmed(at)))];
            var filled = cells.Count(cell => cell.Length > 0);
            column = column < 0 && filled > 1 ? KeyColumn(cells) : column;
            if (filled == 0 || IsComment(cells) || cells.SequenceEqual(header))
            {
                continue;
            }

            if (column < 0)
            {
                header = filled > 1 ? cells : header;
            }
            else if (readKey(cells.ElementAtOrDefault(column) ?? "") is { } key)
            {
                yield return new TableRow<T>(key, column, cells, header);
            }
            else if (++problems <= MostProblemsShown)
            {
                notice?.Invoke($"{new InputProblem(path, row.Line, $"Column {column + 1} holds no {what}.")}");
            }
        }

        text.ReportFindings(path, problem => notice?.Invoke($"{problem}"));
        if (column < 0)
        {
            throw new InputException($"{path} has no row with a {what} and something beside it. Save it as CSV.");
        }
    }

    private static bool IsComment(string[] cells) => cells is [var first, ..] && SeedLayout.IsComment(first);

    private static string Tidy(string cell) =>
        string.Join(' ', InputProblem.Printable(cell).Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));
}
