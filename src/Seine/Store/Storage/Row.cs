using System.Text;
using SQLitePCL;

namespace Seine.Storage;

/// <summary>The current row of a query. It is valid until the query moves on.</summary>
internal readonly struct Row(sqlite3_stmt statement)
{
    public bool IsNull(int column) => raw.sqlite3_column_type(statement, column) == raw.SQLITE_NULL;

    public long Long(int column) => raw.sqlite3_column_int64(statement, column);

    public int Int(int column) => raw.sqlite3_column_int(statement, column);

    public bool Bool(int column) => Long(column) != 0;

    public double Double(int column) => raw.sqlite3_column_double(statement, column);

    public TimeSpan Duration(int column) => TimeSpan.FromMicroseconds(Long(column));

    public DateTimeOffset Time(int column) => DateTimeOffset.UnixEpoch + Duration(column);

    /// <summary>A blob, or text as UTF-8, in SQLite's own memory.</summary>
    public ReadOnlySpan<byte> Bytes(int column) => raw.sqlite3_column_blob(statement, column);

    public string Text(int column) => Encoding.UTF8.GetString(Bytes(column));

    /// <summary>Whatever the column holds, as an argument for another statement.</summary>
    public SqlValue Value(int column) => raw.sqlite3_column_type(statement, column) switch
    {
        raw.SQLITE_INTEGER => (SqlValue)Long(column),
        raw.SQLITE_FLOAT => (SqlValue)Double(column),
        raw.SQLITE_TEXT => Text(column),
        raw.SQLITE_BLOB => Bytes(column).ToArray(),
        _ => SqlValue.Null,
    };

    public long? LongOrNull(int column) => IsNull(column) ? null : Long(column);

    public int? IntOrNull(int column) => IsNull(column) ? null : Int(column);

    public double? DoubleOrNull(int column) => IsNull(column) ? null : Double(column);

    public DateTimeOffset? TimeOrNull(int column) => IsNull(column) ? null : Time(column);

    public string? TextOrNull(int column) => IsNull(column) ? null : Text(column);
}
