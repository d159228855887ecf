using System.Text;

namespace Seine.Inputs;

/// <summary>A table with a header row, delimited by commas, semicolons, tabs or bars. The header is its first piece.</summary>
internal static class CsvSource
{
    public static IEnumerable<InputPiece> Read(InputScan scan)
    {
        using var text = scan.OpenText();
        if (CsvHeader.Find(text.Sample, scan.Options.TextField) is { } header)
        {
            var columns = scan.FindColumns(header.Names);
            var row = new CsvRow(header.Delimiter);
            for (var index = 0; index <= header.Row; index++)
            {
                row.ReadFrom(text);
            }

            var headerBytes = row.Raw.Span.TrimEnd("\r\n"u8).ToArray();
            row.IsPadded = headerBytes.IndexOf([header.Delimiter, (byte)' ']) >= 0;

            // A spreadsheet needs the mark to read the kept rows as it read these.
            byte[] firstLine = [.. text.HasByteOrderMark ? Encoding.UTF8.Preamble : [], .. row.Raw.Span];
            yield return new(null, firstLine, row.Line);
            while (row.ReadFrom(text))
            {
                if (Fault(row, header, columns[0]) is { } fault)
                {
                    scan.Report(row.Line, fault);
                }
                else if (row.Count > 0 && !row.Raw.Span.TrimEnd("\r\n"u8).SequenceEqual(headerBytes))
                {
                    var id = scan.IdOr(row.Trimmed(columns[1]), row.Line);
                    var rank = row.Trimmed(columns[2]) is [_, ..] value ? value : null;
                    yield return new(new(id, TextFile.Mend(row.Cell(columns[0]))) { Rank = rank }, row.Raw, row.Line);
                }
            }
        }

        text.ReportFindings(scan.File.Path, scan.OnProblem);
    }

    private static string? Fault(CsvRow row, CsvHeader header, int textColumn) =>
        row.Raw.IsEmpty ? TextFile.TooLong

        // Many writers of tab-separated files never quote, so there a quote is only a character.
        : row.HasOpenQuote && header.Delimiter != '\t' ? "A quote opens here and does not close where a cell ends."
        : row.Count > header.Names.Length ? $"This row has {row.Count} cells, and the header has {header.Names.Length}."
        : row.Count > 0 && row.Width <= textColumn ? $"This row ends before its '{header.Names[textColumn]}' cell."
        : null;
}
