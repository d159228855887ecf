namespace Seine.Inputs;

/// <summary>The row that names a table's columns, and the delimiter that it shows.</summary>
/// <param name="Row">How many rows, such as titles, stand above it.</param>
internal sealed record CsvHeader(byte Delimiter, int Row, string[] Names)
{
    private const int MostTitleRows = 20;

    /// <summary>The widest of the first rows that names the text field. Failing that, the first of the usual width.</summary>
    public static CsvHeader? Find(ReadOnlySpan<byte> sample, string textField)
    {
        var candidates = new List<CsvHeader>();
        foreach (var delimiter in CsvRow.Delimiters)
        {
            var rows = CsvRow.Preview(sample, delimiter);
            var usual = rows.CountBy(Width)
                .Where(group => group.Key > 0)
                .OrderBy(group => (group.Value, group.Key))
                .LastOrDefault()
                .Key;
            var first = rows.FindIndex(row => Width(row) >= Math.Max(usual, 1));

            // Below the first full row is data, where a cell may happen to say "text".
            var rowsScanned = Math.Min(Math.Min(first + 3, MostTitleRows), rows.Count);
            var named = rows.FindIndex(0, rowsScanned, row => IndexOf(row, textField) >= 0);
            if ((named >= 0 ? named : first) is >= 0 and var row)
            {
                candidates.Add(new(delimiter, row, rows[row]));
            }
        }

        var best = candidates.MaxBy(header => (IndexOf(header.Names, textField) >= 0, header.Names.Length));
        return best is { Names.Length: 1 } ? best with { Delimiter = CsvRow.NoDelimiter } : best;
    }

    /// <summary>Whether text with no telling extension is a table: prose has no row of short names above rows as wide.</summary>
    public static bool LooksLikeTable(ReadOnlySpan<byte> sample, string[] firstLines, string textField)
    {
        if (!firstLines.Take(3).Any(line => line.Contains(textField, StringComparison.OrdinalIgnoreCase))
            || Find(sample, textField) is not { Names.Length: > 1 } header || IndexOf(header.Names, textField) < 0)
        {
            return false;
        }

        var below = CsvRow.Preview(sample, header.Delimiter).Skip(header.Row + 1).Where(row => Width(row) > 0).ToList();
        return header.Names.All(name => name.Length <= 40)
            && below.Count(row => row.Length == header.Names.Length) * 2 > below.Count;
    }

    /// <summary>The column of a name: as it is spelled, or else in another case.</summary>
    public static int IndexOf(string[] names, string? name) => Array.IndexOf(names, name) is >= 0 and var exact
        ? exact
        : Array.FindIndex(names, other => other.Equals(name, StringComparison.OrdinalIgnoreCase));

    private static int Width(string[] row) => Array.FindLastIndex(row, cell => cell.Length > 0) + 1;
}
