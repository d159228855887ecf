using Seine.Storage;

namespace Seine.Catalog;

/// <summary>What the folder of one worker knows of the shared crawl. Other folders leave this table empty.</summary>
internal static class WorkerTables
{
    public const string Script = """
        CREATE TABLE team(id INTEGER NOT NULL, name TEXT NOT NULL, shards INTEGER NOT NULL, successes INTEGER NOT NULL);
        """;

    public static Membership? Read(Database database) => database.First(
        "SELECT id, name, shards, successes FROM team", row => new Membership(row.Long(0), row.Text(1), row.Int(2), row.Long(3)));

    public static void Clear(Database database) => database.Execute("DELETE FROM team");

    public static void Save(Database database, Membership team) => database.Execute(
        "INSERT OR REPLACE INTO team(rowid, id, name, shards, successes) VALUES (1, ?1, ?2, ?3, ?4)",
        team.Id, team.Name, team.Shards, team.Successes);
}

/// <param name="Successes">The 2xx pages of all workers, when this one last left.</param>
internal sealed record Membership(long Id, string Name, int Shards, long Successes = 0);
