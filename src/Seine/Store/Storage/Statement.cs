using SQLitePCL;

namespace Seine.Storage;

/// <summary>A running query, to be read with <c>foreach</c>. Disposing it hands it back to its database for reuse.</summary>
internal sealed class Statement(Database database, sqlite3_stmt handle, Stack<Statement> idle) : IDisposable
{
    public Row Current => new(handle);

    public Statement GetEnumerator() => this;

    public Statement Bind(ReadOnlySpan<SqlValue> arguments)
    {
        for (var i = 0; i < arguments.Length; i++)
        {
            database.Check(arguments[i].BindTo(handle, i + 1));
        }

        return this;
    }

    public bool MoveNext() => database.Check(raw.sqlite3_step(handle)) == raw.SQLITE_ROW;

    public void Dispose()
    {
        if (!handle.IsClosed)
        {
            _ = raw.sqlite3_reset(handle);
            idle.Push(this);
        }
    }
}
