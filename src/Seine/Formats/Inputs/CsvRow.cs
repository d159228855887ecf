using System.Text;

namespace Seine.Inputs;

/// <summary>
/// The current row of a delimited file (RFC 4180). It keeps the row's own bytes, so that it can be written out unchanged.
/// A quote that does not close where a cell ends is an ordinary character, so a stray one never swallows the rows below.
/// </summary>
internal sealed class CsvRow(byte delimiter)
{
    /// <summary>A byte that UTF-8 never holds: the delimiter of a file with one column.</summary>
    public const byte NoDelimiter = 0xFF;

    private const int RowsSampled = 200;

    private readonly List<(Range Range, bool Quoted)> cells = [];

    public static byte[] Delimiters => [.. "\t,;|"u8];

    /// <summary>The row with its line ending, valid until the next read. Empty if the row was past the limit.</summary>
    public ReadOnlyMemory<byte> Raw { get; private set; }

    /// <summary>The line that it starts on.</summary>
    public long Line { get; private set; }

    /// <summary>The number of cells, blank ones included.</summary>
    public int Width => cells.Count;

    /// <summary>The number of cells up to the last that is not blank.</summary>
    public int Count { get; private set; }

    /// <summary>A cell starts with a quote that is never closed.</summary>
    public bool HasOpenQuote { get; private set; }

    /// <summary>Whether the spaces after a delimiter belong to it, and not to the cell.</summary>
    public bool IsPadded { get; set; }

    /// <summary>The first rows of a sample, as trimmed cells.</summary>
    public static List<string[]> Preview(ReadOnlySpan<byte> sample, byte delimiter)
    {
        var (row, rows) = (new CsvRow(delimiter), new List<string[]>());
        ReadOnlyMemory<byte> rest = sample.ToArray();
        for (; !rest.IsEmpty && rows.Count < RowsSampled; rest = rest[row.Raw.Length..])
        {
            row.Split(rest, isAll: true);
            rows.Add([.. Enumerable.Range(0, row.Width).Select(row.Trimmed)]);
        }

        return rows;
    }

    public bool ReadFrom(TextFile text)
    {
        Line = text.Line;
        var isAll = false;
        while (!Split(text.Buffered, isAll))
        {
            isAll = !text.BufferMore();
        }

        var isUnended = Raw.Span is not [.., (byte)'\r' or (byte)'\n'];
        if (isUnended && Raw.Length > TextFile.MaxRecordLength)
        {
            (Raw, Count) = (default, 0);
            return text.ReadLine(out _);
        }

        return !Raw.IsEmpty && !(isUnended && text.IsCutShort) && !text.Take(Raw.Length).IsEmpty;
    }

    /// <summary>A copy of a cell without its quoting. Empty if the row has no such cell.</summary>
    public ReadOnlyMemory<byte> Cell(int column)
    {
        if (column < 0 || column >= cells.Count)
        {
            return default;
        }

        var cell = Raw.Span[cells[column].Range];
        var (copy, length) = (GC.AllocateUninitializedArray<byte>(cell.Length), 0);
        while (cells[column].Quoted && cell.IndexOf((byte)'"') is >= 0 and var quote)
        {
            cell[..(quote + 1)].CopyTo(copy.AsSpan(length));
            length += quote + 1;
            cell = cell[(quote + 2)..];
        }

        cell.CopyTo(copy.AsSpan(length));
        return copy.AsMemory(0, length + cell.Length);
    }

    public string Trimmed(int column) => Encoding.UTF8.GetString(Cell(column).Span).Trim().TrimStart('\uFEFF');

    /// <summary>Splits off the first row. Returns false if more bytes are needed to tell where it ends.</summary>
    private bool Split(ReadOnlyMemory<byte> buffered, bool isAll)
    {
        var bytes = buffered.Span;
        var end = -1;
        cells.Clear();
        (Count, HasOpenQuote) = (0, false);
        do
        {
            var start = end + 1;
            var open = bytes.Length - bytes[start..].TrimStart((byte)' ').Length;
            var close = bytes[open..] is [(byte)'"', ..] ? ClosingQuote(bytes, open) : -1;
            end = CellEnd(bytes, close < 0 ? start : close);
            if (!isAll && end + 1 >= bytes.Length)
            {
                return false;
            }

            var quoted = close >= 0 && close < bytes.Length && !bytes[(close + 1)..end].ContainsAnyExcept(TextFile.Blank);
            if (close >= 0 && !quoted)
            {
                end = CellEnd(bytes, start);
                HasOpenQuote |= close >= end;
            }

            cells.Add((quoted ? (open + 1)..close : (IsPadded ? open : start)..end, quoted));
            Count = bytes[cells[^1].Range].ContainsAnyExcept(TextFile.Blank) ? cells.Count : Count;
        }
        while (end < bytes.Length && bytes[end] == delimiter);

        Raw = buffered[..Math.Min(end + (bytes[end..].StartsWith("\r\n"u8) ? 2 : 1), bytes.Length)];
        return true;
    }

    private int CellEnd(ReadOnlySpan<byte> bytes, int from) =>
        bytes[from..].IndexOfAny(delimiter, (byte)'\r', (byte)'\n') is >= 0 and var found ? from + found : bytes.Length;

    /// <summary>The first quote that is not doubled, or the end.</summary>
    private static int ClosingQuote(ReadOnlySpan<byte> bytes, int open)
    {
        for (var from = open + 1; bytes[from..].IndexOf((byte)'"') is >= 0 and var found; from += found + 2)
        {
            if (bytes[(from + found + 1)..] is not [(byte)'"', ..])
            {
                return from + found;
            }
        }

        return bytes.Length;
    }
}
