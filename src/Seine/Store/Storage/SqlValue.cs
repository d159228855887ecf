using SQLitePCL;

namespace Seine.Storage;

/// <summary>
/// An argument of a statement, held without boxing. Times are microseconds since 1970, and enums are cast to int.
/// </summary>
internal readonly struct SqlValue
{
    private readonly int type;
    private readonly long number;
    private readonly string? text;
    private readonly ReadOnlyMemory<byte> bytes;

    private SqlValue(int type, long number = 0, string? text = null, ReadOnlyMemory<byte> bytes = default) =>
        (this.type, this.number, this.text, this.bytes) = (type, number, text, bytes);

    public static SqlValue Null => default;

    /// <summary>Text that is already encoded.</summary>
    public static SqlValue Utf8(ReadOnlyMemory<byte> text) => new(raw.SQLITE_TEXT, bytes: text);

    public static implicit operator SqlValue(long value) => new(raw.SQLITE_INTEGER, value);

    public static implicit operator SqlValue(int value) => (long)value;

    public static implicit operator SqlValue(bool value) => value ? 1L : 0L;

    public static implicit operator SqlValue(double value) => new(raw.SQLITE_FLOAT, BitConverter.DoubleToInt64Bits(value));

    public static implicit operator SqlValue(DateTimeOffset value) =>
        (value - DateTimeOffset.UnixEpoch).Ticks / TimeSpan.TicksPerMicrosecond;

    public static implicit operator SqlValue(TimeSpan value) => value.Ticks / TimeSpan.TicksPerMicrosecond;

    public static implicit operator SqlValue(string? value) => value is null ? Null : new(raw.SQLITE_TEXT, text: value);

    public static implicit operator SqlValue(ReadOnlyMemory<byte> value) => new(raw.SQLITE_BLOB, bytes: value);

    public static implicit operator SqlValue(byte[]? value) => value is null ? Null : new(raw.SQLITE_BLOB, bytes: value);

    public static implicit operator SqlValue(long? value) => value is { } present ? present : Null;

    public static implicit operator SqlValue(int? value) => value is { } present ? present : Null;

    public static implicit operator SqlValue(double? value) => value is { } present ? present : Null;

    public static implicit operator SqlValue(DateTimeOffset? value) => value is { } present ? present : Null;

    public int BindTo(sqlite3_stmt statement, int index) => type switch
    {
        raw.SQLITE_INTEGER => raw.sqlite3_bind_int64(statement, index, number),
        raw.SQLITE_FLOAT => raw.sqlite3_bind_double(statement, index, BitConverter.Int64BitsToDouble(number)),
        raw.SQLITE_TEXT when text is not null => raw.sqlite3_bind_text(statement, index, text),
        // An empty span has no address, and SQLite would take that for NULL.
        raw.SQLITE_TEXT when bytes.IsEmpty => raw.sqlite3_bind_text(statement, index, ""),
        raw.SQLITE_TEXT => raw.sqlite3_bind_text(statement, index, bytes.Span),
        raw.SQLITE_BLOB when bytes.IsEmpty => raw.sqlite3_bind_zeroblob(statement, index, 0),
        raw.SQLITE_BLOB => raw.sqlite3_bind_blob(statement, index, bytes.Span),
        _ => raw.sqlite3_bind_null(statement, index),
    };
}
