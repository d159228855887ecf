using Seine.Catalog;
using Seine.Storage;

namespace Seine.Crawling;

/// <summary>A folder keeps the settings that differ from the defaults, and the kinds of secret that were used with it.</summary>
internal static class RememberedSettings
{
    private const string Options = "options";
    private const string Secrets = "secrets";

    public static CrawlOptions Load(string path)
    {
        var (folder, options) = (new FolderLayout(path), new CrawlOptions { Folder = path });
        folder.RequireOursOrEmpty();
        using var database = folder.HoldsCrawl ? Database.OpenIfFilled(folder.Catalog, CatalogTables.Format) : null;
        return database is null ? options : Read(database, path);
    }

    public static CrawlOptions Read(Database database, string folder) => Apply(new() { Folder = folder }, Get(database, Options));

    public static CrawlOptions Apply(CrawlOptions options, string? json)
    {
        var stored = FieldsJson.Read(json);
        var applied = CrawlSettings.All.Aggregate(
            options, (so, setting) => stored?.GetValueOrDefault(setting.Name) is { } values ? setting.Apply(so, values) : so);
        return applied with { Given = options.Given };
    }

    /// <summary>The settings that are remembered, by name.</summary>
    public static Dictionary<string, IReadOnlyList<string>> Of(CrawlOptions options)
    {
        var defaults = new CrawlOptions { Folder = options.Folder };
        return CrawlSettings.All
            .Where(setting => setting.IsRemembered && !setting.Read(options).SequenceEqual(setting.Read(defaults)))
            .ToDictionary(setting => setting.Name, setting => setting.Read(options));
    }

    /// <summary>Returns whether the settings differ from the last run's.</summary>
    public static bool Save(Database database, CrawlOptions options)
    {
        var json = FieldsJson.Write(Of(options));
        var changed = json != Get(database, Options);
        Set(database, Options, json);
        return changed;
    }

    /// <summary>Going on without a login would store its error pages in place of the real ones.</summary>
    /// <exception cref="InputException">A kind of secret that the crawl had is missing.</exception>
    public static void RequireSecrets(Database database, CrawlOptions options, IEnumerable<string> kindsInUse)
    {
        var kinds = kindsInUse.Distinct().ToList();
        var missing = SecretKinds(database).Except(kinds).ToList();
        if (missing.Count > 0 && !options.WithoutCredentials)
        {
            throw new InputException(
                $"This crawl was made with {string.Join(" and ", missing)}, which a folder never keeps. "
                + "Give the credentials again, or set CrawlOptions.WithoutCredentials to go on without them.");
        }

        Set(database, Secrets, string.Join(',', kinds));
    }

    public static string[] SecretKinds(Database database) =>
        (Get(database, Secrets) ?? "").Split(',', StringSplitOptions.RemoveEmptyEntries);

    private static string? Get(Database database, string name) =>
        database.First("SELECT value FROM settings WHERE name = ?1", row => row.Text(0), name);

    private static void Set(Database database, string name, string? value) =>
        database.Execute("INSERT OR REPLACE INTO settings VALUES (?1, ?2)", name, value);
}
