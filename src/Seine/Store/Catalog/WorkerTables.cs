using Seine.Storage;

namespace Seine.Catalog;

/// <summary>What the folder of one worker knows of the shared crawl. Other folders leave this table empty.</summary>
internal static class WorkerTables
{
    public const string Script = """
        CREATE TABLE team(id INTEGER NOT NULL, name TEXT NOT NULL, shards INTEGER NOT NULL, successes INTEGER NOT NULL);
        """;

    private const string NameSetting = "worker", GapSetting = "shared_gap ";

    public static Membership? Read(Database database) => database.First(
        "SELECT id, name, shards, successes FROM team", row => new Membership(row.Long(0), row.Text(1), row.Int(2), row.Long(3)));

    public static void Clear(Database database) => database.Execute("DELETE FROM team");

    public static void Save(Database database, Membership team) => database.Execute(
        "INSERT OR REPLACE INTO team(rowid, id, name, shards, successes) VALUES (1, ?1, ?2, ?3, ?4)",
        team.Id, team.Name, team.Shards, team.Successes);

    /// <summary>The name under which the folder last worked, wherever it has been moved since.</summary>
    public static string? ReadName(Database database) =>
        database.First("SELECT value FROM settings WHERE name = ?1", row => row.Text(0), NameSetting);

    public static void SaveName(Database database, string name) =>
        database.Execute("INSERT OR REPLACE INTO settings VALUES (?1, ?2)", NameSetting, name);

    /// <summary>As the shared crawl stood when this worker last left.</summary>
    public static List<SharedGap> ReadGaps(Database database) => database.All(
        "SELECT substr(name, length(?1) + 1), value ->> 0, value ->> 1, value ->> 2 FROM settings WHERE name GLOB ?1 || '*'",
        row => new SharedGap(row.Text(0), row.Long(1), row.Text(2), row.TextOrNull(3)), GapSetting);

    public static void SaveGaps(Database database, List<SharedGap> gaps)
    {
        database.Execute("DELETE FROM settings WHERE name GLOB ?1 || '*'", GapSetting);
        gaps.ForEach(gap => database.Execute(
            "INSERT INTO settings VALUES (?1, json_array(?2, ?3, ?4))",
            GapSetting + gap.Code, gap.Count, gap.Example, gap.Detail));
    }
}

/// <param name="Successes">The 2xx pages of all workers, when this one last left.</param>
internal sealed record Membership(long Id, string Name, int Shards, long Successes = 0);
