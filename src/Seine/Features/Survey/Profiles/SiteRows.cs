using System.Text.Json;
using System.Text.Json.Serialization;
using Seine.Storage;

namespace Seine.Profiles;

/// <summary>Reads and writes the rows of <c>sites</c>.</summary>
internal static class SiteRows
{
    private const string Columns = """
        site, url, outcome, surveyed_at, detail, status, title, technologies, modules, server, server_header, elapsed, ip, suffix,
        domain, country, provider, industry, industry_is_guessed, has_profile, start, rank, inlinks
        """;

    public static Site? Find(Database database, string name) =>
        database.First($"SELECT {Columns} FROM sites WHERE site = ?1", Read, name);

    /// <summary>The technologies are also kept as lines of a name, a tab and a version; the modules as lines.</summary>
    public static void Save(Database database, Site site) => database.Execute(
        $"""
        REPLACE INTO sites({Columns}, cms, cms_version, stack, module_names)
        VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9, ?10, ?11, ?12, ?13, ?14, ?15, ?16, ?17, ?18, ?19, ?20, ?21,
          (SELECT rank FROM site_ranks WHERE site = ?1), (SELECT count(*) FROM site_links WHERE site = ?1), ?22, ?23, ?24, ?25)
        """,
        site.Name, site.Url, site.Outcome, site.SurveyedAt, site.Detail, site.Status, site.Title,
        SqlValue.Utf8(JsonSerializer.SerializeToUtf8Bytes(site.Technologies, SiteJson.Default.IReadOnlyListTechnology)),
        SqlValue.Utf8(JsonSerializer.SerializeToUtf8Bytes(site.Modules, SiteJson.Default.IReadOnlyListSiteModule)),
        site.Server, site.ServerHeader, site.ResponseTime is { } elapsed ? elapsed : SqlValue.Null, site.Ip, site.Suffix,
        site.Domain, site.Country, site.Provider, site.Industry, site.IndustryIsGuessed, site.HasProfile, site.Start,
        site.Cms?.Name, site.Cms?.Version,
        Lines(site.Technologies.Select(technology => $"{technology.Name}\t{technology.Version}")),
        Lines(site.Modules.Select(module => module.Name).Distinct()));

    private static string Lines(IEnumerable<string> lines) => $"\n{string.Join('\n', lines)}\n";

    private static Site Read(Row row) => new(row.Text(0), row.Text(1), row.Text(2), row.Time(3))
    {
        Detail = row.TextOrNull(4),
        Status = row.IntOrNull(5),
        Title = row.TextOrNull(6),
        Technologies = JsonSerializer.Deserialize(row.Bytes(7), SiteJson.Default.IReadOnlyListTechnology) ?? [],
        Modules = JsonSerializer.Deserialize(row.Bytes(8), SiteJson.Default.IReadOnlyListSiteModule) ?? [],
        Server = row.TextOrNull(9),
        ServerHeader = row.TextOrNull(10),
        ResponseTime = row.IsNull(11) ? null : row.Duration(11),
        Ip = row.TextOrNull(12),
        Suffix = row.TextOrNull(13),
        Domain = row.TextOrNull(14),
        Country = row.TextOrNull(15),
        Provider = row.TextOrNull(16),
        Industry = row.TextOrNull(17),
        IndustryIsGuessed = row.Bool(18),
        HasProfile = row.Bool(19),
        Start = row.TextOrNull(20),
        Rank = row.LongOrNull(21),
        Inlinks = row.Long(22),
    };
}

[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower)]
[JsonSerializable(typeof(IReadOnlyList<Technology>))]
[JsonSerializable(typeof(IReadOnlyList<SiteModule>))]
internal sealed partial class SiteJson : JsonSerializerContext;
