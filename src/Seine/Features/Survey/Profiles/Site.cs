using System.Text.Json.Serialization;

namespace Seine.Profiles;

/// <summary>What a site runs on and where, as its front page showed it. All its text comes from the site.</summary>
public sealed record Site
{
    internal const string Profiled = "ok";
    internal const string Redirected = "redirect";

    internal Site(string name, string url, string outcome, DateTimeOffset surveyedAt) =>
        (Name, Url, Outcome, SurveyedAt) = (name, url, outcome, surveyedAt);

    /// <summary>Its host without <c>www.</c>, and its port where that is not the default.</summary>
    public string Name { get; }

    /// <summary>The page that was profiled. For a site that leads to another, where it leads.</summary>
    public string Url { get; internal init; }

    /// <summary><c>ok</c>, <c>redirect</c> (to another site), <c>http_error</c>, or the code of a <see cref="Reason"/>.</summary>
    public string Outcome { get; internal init; }

    /// <summary>Why there was no answer.</summary>
    public string? Detail { get; internal init; }

    /// <summary>When it was last asked.</summary>
    public DateTimeOffset SurveyedAt { get; }

    /// <summary>The HTTP status.</summary>
    public int? Status { get; internal init; }

    /// <summary>The page's title.</summary>
    public string? Title { get; internal init; }

    /// <summary>All that was recognised, the best attested content management system or shop first.</summary>
    public IReadOnlyList<Technology> Technologies { get; internal init; } = [];

    /// <summary>Its content management system or shop.</summary>
    public Technology? Cms => Technologies.FirstOrDefault(technology => technology.IsCms);

    /// <summary>Its modules, plugins and themes.</summary>
    public IReadOnlyList<SiteModule> Modules { get; internal init; } = [];

    /// <summary>The server's product, such as <c>nginx</c> or <c>IIS</c>.</summary>
    public string? Server { get; internal init; }

    /// <summary>The <c>Server</c> header as it was sent.</summary>
    public string? ServerHeader { get; internal init; }

    /// <summary>How long the page took to arrive.</summary>
    public TimeSpan? ResponseTime { get; internal init; }

    /// <summary>The address that answered.</summary>
    public string? Ip { get; internal init; }

    /// <summary>Its public suffix, such as <c>ac.uk</c>.</summary>
    public string? Suffix { get; internal init; }

    /// <summary>Its registrable domain.</summary>
    public string? Domain { get; internal init; }

    /// <summary>The two-letter code of its address's country.</summary>
    public string? Country { get; internal init; }

    /// <summary>Whose network its address is in.</summary>
    public string? Provider { get; internal init; }

    /// <summary>Its industry, from the user's table or guessed from its text.</summary>
    public string? Industry { get; internal init; }

    /// <summary>The industry is the classifier's guess.</summary>
    public bool IndustryIsGuessed { get; internal init; }

    /// <summary>Its place in a ranked list of seeds.</summary>
    public long? Rank { get; internal init; }

    /// <summary>How many front pages on other domains link to it.</summary>
    public long Inlinks { get; internal init; }

    /// <summary>Its technologies are those of a page that it served, now or before, and not of an error or a redirect.</summary>
    internal bool HasProfile { get; init; }

    /// <summary>The URL that a survey of it begins with, less the scheme if that was a guess.</summary>
    internal string? Start { get; init; }

    /// <summary>Where its CMS is installed. This is not stored.</summary>
    internal string? Folder { get; init; }

    internal bool WillBeProbed { get; init; }
}

/// <summary>A product that a site uses.</summary>
public sealed record Technology
{
    [JsonConstructor]
    internal Technology(string name, string? version, string category, IReadOnlyList<string> evidence) =>
        (Name, Version, Category, Evidence) = (name, version, category, evidence);

    /// <summary>Such as <c>WordPress</c>.</summary>
    public string Name { get; }

    /// <summary>Null where the site does not show it.</summary>
    public string? Version { get; internal init; }

    /// <summary>Such as <c>cms</c>, <c>shop</c>, <c>server</c>, <c>cdn</c>, <c>framework</c> or <c>library</c>.</summary>
    public string Category { get; }

    /// <summary>What gave it away, such as <c>header Server: nginx/1.22.1</c>.</summary>
    public IReadOnlyList<string> Evidence { get; internal init; }

    internal bool IsCms => Category is "cms" or "shop";
}

/// <summary>An extension of a content management system.</summary>
public sealed record SiteModule
{
    [JsonConstructor]
    internal SiteModule(string name, string kind) => (Name, Kind) = (name, kind);

    /// <summary>As its files name it.</summary>
    public string Name { get; }

    /// <summary><c>module</c>, <c>plugin</c> or <c>theme</c>.</summary>
    public string Kind { get; }
}

/// <summary>A difference between two surveys of a site.</summary>
public sealed record TechnologyChange
{
    internal TechnologyChange(
        string site, DateTimeOffset at, string technology, string change, string? oldVersion, string? newVersion) =>
        (Site, At, Technology, Change, OldVersion, NewVersion) = (site, at, technology, change, oldVersion, newVersion);

    /// <summary>The site's name.</summary>
    public string Site { get; }

    /// <summary>When the later survey saw it.</summary>
    public DateTimeOffset At { get; }

    /// <summary>The product's name.</summary>
    public string Technology { get; }

    /// <summary><c>added</c>, <c>removed</c> or <c>version</c>.</summary>
    public string Change { get; }

    /// <summary>The version before, if known.</summary>
    public string? OldVersion { get; }

    /// <summary>The version after, if known.</summary>
    public string? NewVersion { get; }
}
