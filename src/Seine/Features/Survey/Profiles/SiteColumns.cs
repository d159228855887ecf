using Seine.Units;

namespace Seine.Profiles;

/// <summary>The columns of a site in CSV and JSON.</summary>
internal static class SiteColumns
{
    public static readonly (string Name, Func<Site, object?> Value)[] Facts =
    [
        ("site", site => site.Name),
        ("url", site => site.Url),
        ("outcome", site => site.Outcome),
        ("status", site => site.Status),
        ("detail", site => site.Detail),
        ("title", site => site.Title),
        ("cms", site => site.Cms?.Name),
        ("cms_version", site => site.Cms?.Version),
        ("technologies", site => site.Technologies),
        ("modules", site => site.Modules),
        ("server", site => site.Server),
        ("server_header", site => site.ServerHeader),
        ("ip", site => site.Ip),
        ("country", site => site.Country),
        ("provider", site => site.Provider),
        ("suffix", site => site.Suffix),
        ("domain", site => site.Domain),
        ("industry", site => site.Industry),
        ("industry_is_guessed", site => site.IndustryIsGuessed),
        ("rank", site => site.Rank),
        ("inlinks", site => site.Inlinks),
        ("response_ms", site => site.ResponseTime is { } time ? Math.Round(time.TotalMilliseconds, 1) : null),
        ("surveyed_at", site => Times.Rfc3339(site.SurveyedAt)),
    ];

    public static string Text(object? value) => value switch
    {
        IEnumerable<Technology> all =>
            string.Join(", ", all.Select(technology => $"{technology.Name} {technology.Version}".TrimEnd())),
        IEnumerable<SiteModule> all => string.Join(", ", all.Select(module => module.Name)),
        bool flag => flag ? "true" : "false",
        _ => $"{value}",
    };
}
