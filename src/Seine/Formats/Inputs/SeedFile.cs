using System.Globalization;
using Seine.Urls;

namespace Seine.Inputs;

/// <summary>A seed from a list.</summary>
/// <param name="Url">Where to start.</param>
/// <param name="GuessedScheme">It was a bare domain and became https, so http is worth a try if that fails.</param>
/// <param name="Line">Its line in the file, from 1.</param>
/// <param name="Rank">The number in its rank column, or null if the list has none.</param>
internal sealed record ListedSeed(WebUrl Url, bool GuessedScheme, long Line, long? Rank);

/// <summary>Reads URLs and bare domains from a list, one a line, or from a column of a CSV or TSV file.</summary>
internal static class SeedFile
{
    /// <summary>The seeds in their order, read as they are asked for.</summary>
    /// <param name="path">A file in any encoding, gzipped or not, or <c>-</c> for standard input.</param>
    /// <param name="onProblem">Is called for each line that holds no usable seed.</param>
    /// <exception cref="InputException">The file cannot be opened or is not text.</exception>
    public static IEnumerable<ListedSeed> Read(string path, Action<InputProblem> onProblem)
    {
        using var file = TextFile.Open(path);
        using var text = new TextFile(file);
        foreach (var seed in Read(text, path, onProblem))
        {
            yield return seed;
        }
    }

    internal static IEnumerable<ListedSeed> Read(TextFile text, string path, Action<InputProblem> onProblem)
    {
        if (text.IsBinary)
        {
            throw new InputException($"'{path}' is not a text file. Unpack it, or save it as CSV or as one URL a line.");
        }

        var layout = SeedLayout.Of(text.Sample, path);
        var row = new CsvRow(layout.Delimiter);
        for (var index = 0L; row.ReadFrom(text); index++)
        {
            var first = row.Trimmed(0);
            if (index <= layout.HeaderRow || SeedLayout.IsComment(first) || (row.Count == 0 && !row.Raw.IsEmpty))
            {
                continue;
            }

            var cell = layout.Column == 0 ? first : row.Trimmed(layout.Column);
            if (SeedLayout.SeedIn(cell, out var fault) is { } seed)
            {
                yield return new(seed.Url, seed.GuessedScheme, row.Line, ReadRank(row.Trimmed(layout.RankColumn)));
            }
            else if (cell.Length == 0 || cell != layout.ColumnName)
            {
                onProblem(new(path, row.Line, row.Raw.IsEmpty ? TextFile.TooLong
                    : cell.Length == 0 ? $"Column {layout.Column + 1} holds no URL."
                    : fault.Describe(cell)));
            }
        }

        text.ReportFindings(path, onProblem);
    }

    /// <summary>A whole number as a spreadsheet may show it: "1,200", "1.200", "1 200", "12.0" or "1.2E+03".</summary>
    private static long? ReadRank(string cell)
    {
        if (long.TryParse(cell, CultureInfo.InvariantCulture, out var rank) || cell.Length == 0)
        {
            return cell.Length == 0 ? null : rank;
        }

        var plain = string.Concat(
            cell.Select(c => char.IsDigit(c) ? (char)('0' + char.GetNumericValue(c)) : char.IsWhiteSpace(c) ? ' ' : c));
        var groups = plain.TrimStart('\'').Split(',', '.', ' ', '\'');
        groups = groups is [_, .., "" or "0" or "00"] ? groups[..^1] : groups;
        var number = groups.Skip(1).All(group => group.Length == 3) ? string.Concat(groups) : cell;
        return long.TryParse(number, NumberStyles.Float, CultureInfo.InvariantCulture, out rank) ? rank : null;
    }
}
