namespace Seine.Storage;

/// <summary>A format with the scripts that make its tables, which a writer needs.</summary>
/// <param name="Versions">The script that makes each format version from the one before. A released one never changes.</param>
internal sealed record Schema(string Name, int ApplicationId, params string[] Versions)
    : FileFormat(Name, ApplicationId, Versions.Length)
{
    public void Upgrade(Database database)
    {
        using var transaction = database.Begin();
        foreach (var script in Versions.Skip(VersionOf(database)))
        {
            database.Script(script);
        }

        database.Script($"PRAGMA application_id = {ApplicationId}; PRAGMA user_version = {Versions.Length}");
        transaction.Commit();
    }
}
