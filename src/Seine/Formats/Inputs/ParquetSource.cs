namespace Seine.Inputs;

/// <summary>The rows of a Parquet file. Only the columns that are needed are read, one row group at a time.</summary>
internal static class ParquetSource
{
    public static IEnumerable<InputPiece> Read(InputScan scan)
    {
        using var table = new ParquetTable(scan.Stream, scan.File.Path);
        var flat = Array.FindAll(table.Columns, column => column.MaxRepetitionLevel == 0);
        var wanted = scan.FindColumns(Array.ConvertAll(flat, column => string.Join('.', column.Path.ToList())));
        var line = 0L;
        for (var group = 0; group < table.Groups; group++)
        {
            var cells = Array.ConvertAll(wanted, column => column < 0
                ? null
                : table.Read(group, flat[column], values => values.ToStrings()));
            for (var row = 0; row < cells[0]!.Length; row++)
            {
                line++;
                if (cells[0]![row] is { } text)
                {
                    yield return new(new(scan.IdOr(cells[1]?[row], line), text) { Rank = cells[2]?[row] }, Line: line);
                }
                else
                {
                    scan.Report(line, $"This row has no text in '{scan.Options.TextField}'.");
                }
            }
        }
    }
}
