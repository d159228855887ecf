namespace Seine.Storage;

/// <summary>Rolls back on disposal unless it was committed.</summary>
internal readonly struct Transaction(Database database) : IDisposable
{
    public void Commit() => database.Execute("COMMIT");

    public void Dispose()
    {
        if (database.InTransaction)
        {
            database.Execute("ROLLBACK");
        }
    }
}
