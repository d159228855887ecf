using System.Text;

namespace Seine.Exporting;

/// <summary>RFC 4180 rows in UTF-8, in which no cell can run as a spreadsheet formula. The stream stays open.</summary>
internal sealed class CsvWriter(Stream output) : IDisposable
{
    private readonly StreamWriter text = new(output, new UTF8Encoding(false), 1 << 14, leaveOpen: true);

    public void Write(params IEnumerable<string?> cells)
    {
        text.Write(string.Join(',', cells.Select(Cell)));
        text.Write("\r\n");
    }

    public void Dispose() => text.Dispose();

    private static string? Cell(string? value)
    {
        if (value is ['\t' or '\r', ..]
            || value.AsSpan().TrimStart() is ['=' or '+' or '-' or '@' or '＝' or '＋' or '－' or '＠', ..])
        {
            value = "'" + value;
        }

        // In some locales a spreadsheet also splits cells at semicolons or tabs.
        return value.AsSpan().ContainsAny("\",;\t\r\n") ? $"\"{value?.Replace("\"", "\"\"")}\"" : value;
    }
}
