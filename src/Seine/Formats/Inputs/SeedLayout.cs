using System.Text.RegularExpressions;
using Seine.Urls;

namespace Seine.Inputs;

/// <summary>Where the seeds stand in a file, judged from its first rows. Rows and columns count from 0, and -1 is none.</summary>
internal sealed partial record SeedLayout(byte Delimiter, int Column, int HeaderRow, string? ColumnName, int RankColumn)
{
    /// <summary>The layout that yields the most seeds. A URL can hold commas, so on a tie a table needs evidence.</summary>
    public static SeedLayout Of(ReadOnlySpan<byte> sample, string path)
    {
        var lines = CsvRow.Preview(sample, CsvRow.NoDelimiter);
        var (best, mostSeeds, isTable) = (Describe(lines, CsvRow.NoDelimiter, 0), CountSeeds(lines, 0), false);
        foreach (var delimiter in CsvRow.Delimiters)
        {
            var rows = CsvRow.Preview(sample, delimiter);
            var filled = rows.FindAll(IsFilled);

            // One row of several seeds is a list on one line, and all but one of them would be lost.
            if (filled.Count(row => row.Length > 1) * 2 <= filled.Count || (filled is [var only] && only.Count(IsSeed) > 1))
            {
                continue;
            }

            var columns = Enumerable.Range(0, Math.Min(filled.Max(row => row.Length), 200))
                .Select(column => (Seeds: CountSeeds(rows, column), Layout: Describe(rows, delimiter, column)));
            var (seeds, layout) = columns.MaxBy(c => (c.Seeds > 0 ? NameStrength(c.Layout.ColumnName) : -1, c.Seeds));
            var looksLikeTable = layout.HeaderRow >= 0 || InputFormats.OfName(path) == InputFormat.Csv;
            var beatsPlainList = NameStrength(layout.ColumnName) > 0 || (seeds == mostSeeds && looksLikeTable);
            if (seeds > mostSeeds || (seeds > 0 && !isTable && beatsPlainList))
            {
                (best, mostSeeds, isTable) = (layout, seeds, true);
            }
        }

        return best;
    }

    /// <summary>A spreadsheet's errors, such as "#REF!", also start with a hash.</summary>
    public static bool IsComment(string firstCell) =>
        firstCell is ['#', ..] or ['/', '/', ' ', ..] && !CellError().IsMatch(firstCell);

    /// <summary>The seed in a cell, which a comment may follow.</summary>
    public static SeedUrl? SeedIn(ReadOnlySpan<char> cell, out UrlFault fault)
    {
        if (cell.IndexOfAny(' ', '\t') is >= 0 and var space)
        {
            var rest = cell[space..].TrimStart();
            if (rest.StartsWith('#'))
            {
                cell = cell[..space];
            }
            else if (rest.Contains("://", StringComparison.Ordinal))
            {
                fault = UrlFault.Malformed;
                return null;
            }
        }

        return SeedUrl.TryRead(cell, out fault);
    }

    private static SeedLayout Describe(List<string[]> rows, byte delimiter, int column)
    {
        // Above the first seed stand titles and the header. In a plain list, only a known name is taken for one.
        var above = rows.TakeWhile(row => !HasSeed(row, column)).ToList();
        var header = above.FindLastIndex(row => IsFilled(row) && NameStrength(Cell(row, column)) > 0);
        if (header < 0 && delimiter != CsvRow.NoDelimiter)
        {
            header = above.FindLastIndex(
                row => IsFilled(row) && Cell(row, column) is [_, ..] name && !name.ContainsAny('.', ':', '/'));
        }

        var rank = header >= 0 ? Array.FindIndex(rows[header], RankName().IsMatch) : column > 0 ? 0 : -1;
        return new(delimiter, column, header, header < 0 ? null : Cell(rows[header], column), rank);
    }

    private static int CountSeeds(List<string[]> rows, int column) => rows.Count(row => HasSeed(row, column));

    private static bool HasSeed(string[] row, int column) => !IsComment(row[0]) && IsSeed(Cell(row, column));

    private static bool IsSeed(string cell) => SeedIn(cell, out _) is not null;

    private static bool IsFilled(string[] row) => !IsComment(row[0]) && row.Any(cell => cell.Length > 0);

    private static string Cell(string[] row, int column) => column < row.Length ? row[column] : "";

    /// <summary>"url" beats "domain", which beats "logo_url", which beats any other name.</summary>
    private static int NameStrength(string? name) => UrlName().Match(name ?? "") switch
    {
        { Success: false } => 0,
        var match when match.Groups["qualifier"].Success => 1,
        var match => match.Groups["page"].Success ? 3 : 2,
    };

    [GeneratedRegex(
        @"^(?<qualifier>\w{1,20}[ _-])?((?<page>url|uri|link|seed)|(web)?site|domain|host(name)?|homepage|origin|address)s?:?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex UrlName();

    [GeneratedRegex("^#(N/A|[A-Z/0]+[!?])$")]
    private static partial Regex CellError();

    [GeneratedRegex("rank|^position$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex RankName();
}
