using static Seine.Crawling.Setting;
using static Seine.Crawling.SettingTypes;

namespace Seine.Crawling;

/// <summary>The settings of site profiles and of surveys.</summary>
internal static class SiteSettings
{
    public static Setting[] All { get; } =
    [
        List("rules", "DIR", "More technology rules, in Wappalyzer's format.",
            o => o.Sites.Rules, (o, v) => o with { Sites = o.Sites with { Rules = v } }) with { IsPath = true },
        List("geo", "FILE", "A MaxMind database or a CIDR list, for sites' countries and providers.",
            o => o.Sites.Geo, (o, v) => o with { Sites = o.Sites with { Geo = v } }) with { IsPath = true },
        Of("industries", Text("FILE"), "A table of domains and industries. Other sites are classified by their text.",
            o => o.Sites.Industries, (o, v) => o with { Sites = o.Sites with { Industries = v } }) with { IsPath = true },
        Of("probe", Switch, "In a survey, ask a CMS's public files for its version.",
            o => o.Sites.Probe, (o, v) => o with { Sites = o.Sites with { Probe = v } }),
        Of("discover", Switch, "In a survey, go on to the sites that are linked to.",
            o => o.Sites.Discover, (o, v) => o with { Sites = o.Sites with { Discover = v } }),
        Of("max-subdomains", Number, "In a survey, the most that are discovered of one domain.",
            o => o.Sites.MaxSubdomains, (o, v) => o with { Sites = o.Sites with { MaxSubdomains = v } }),
        Of("max-age", Duration, "In a survey, ask a site again once its profile is this old.",
            o => o.Sites.MaxAge, (o, v) => o with { Sites = o.Sites with { MaxAge = v } }),
    ];
}
