using Seine.Catalog;
using Seine.Parsing;
using Seine.Storage;
using Seine.Technologies;
using Seine.Urls;

namespace Seine.Profiles;

/// <summary>Makes a site's profile from one response. Any thread may use it.</summary>
internal sealed class Profiler
{
    private const int LongestText = 200;

    private readonly RuleSet? withUsersRules;
    private readonly Lazy<PublicSuffixList> suffixes;

    /// <exception cref="InputException">One of the user's files cannot be used.</exception>
    public Profiler(SiteOptions options, Lazy<PublicSuffixList> suffixes, Action<string>? notice)
    {
        Require.InRange("SiteOptions.MaxSubdomains", options.MaxSubdomains, 0);
        Require.InRange("SiteOptions.MaxAge", options.MaxAge.Ticks, 0);
        this.suffixes = suffixes;
        withUsersRules = options.Rules.Count == 0
            ? null
            : new RuleSet([.. OwnRules.Read(), .. options.Rules.SelectMany(path => WappalyzerRules.Read(path, notice))]);
        Networks = options.Geo.Count == 0 ? null : new Networks(options.Geo, notice);
        Industries = options.Industries is { } table ? new Industries(table, notice) : null;
    }

    public RuleSet Rules => withUsersRules ?? RuleSet.BuiltIn;

    public PublicSuffixList Suffixes => suffixes.Value;

    public Networks? Networks { get; }

    public Industries? Industries { get; }

    public static bool IsHtml(Capture capture) =>
        capture.Content is not null
        && MediaSniffer.Sniff(capture.Source.Type, capture.Source.Bytes.Span) is MediaKind.Html or MediaKind.Xhtml;

    /// <summary>A login form or a script shell is still the site's own software. A wall may be anyone's.</summary>
    public static bool ShowsSite(Capture capture) => capture.Answer is { Status: >= 200 and < 300 } && !IsWall(capture);

    /// <summary>All that a site's name tells.</summary>
    public Site Named(WebUrl url, string outcome, DateTimeOffset at) => new(SiteName.Of(url), url.Href, outcome, at)
    {
        Suffix = url.IsAddress ? null : Suffixes.Suffix(url.Host),
        Domain = url.IsAddress ? null : Suffixes.RegistrableDomain(url.Host),
        Start = url.Href,
    };

    public Site Profile(Capture capture)
    {
        var url = capture.Candidate.Url;
        if (capture.Answer is not { } answer)
        {
            return Named(url, capture.Error?.Code ?? "failed", capture.At) with { Detail = capture.Error?.Detail };
        }

        var detection = Detector.Run(Rules, url, capture.Head, IsHtml(capture) ? capture.Source.Bytes.Span : []);
        var (isSuccess, header) = (ShowsSite(capture), Shorten(capture.Head["Server"]));
        var network = Networks?.Find(answer.Address);
        var site = Named(url, isSuccess ? Site.Profiled : IsWall(capture) ? capture.Error!.Code : "http_error", capture.At);
        return site with
        {
            HasProfile = isSuccess,
            Status = answer.Status,
            Detail = isSuccess ? null : capture.Error?.Detail,
            Title = Shorten(capture.Content?.Title),
            Technologies = detection.Products.ConvertAll(found =>
                new Technology(found.Product.Name, found.Version, found.Product.Category, found.Evidence)),
            Modules = detection.Extensions.ConvertAll(found => new SiteModule(found.Name, found.Kind)),
            Folder = detection.Products.Find(found => found.Product.Probes.Count > 0)?.Folder,
            Server = detection.Server ?? (header?.Split('/', '(')[0].Trim() is [_, ..] product ? product : null),
            ServerHeader = header,
            ResponseTime = capture.Elapsed,
            Ip = answer.Address,
            Country = network?.Country,
            Provider = network?.Provider,
            Industry = Industries?.Listed(site.Name, site.Domain),
        };
    }

    /// <summary>Applies the user's tables to all sites, those of earlier runs too.</summary>
    public void Relabel(Database database, CancellationToken cancellation)
    {
        lock (database.Gate)
        {
            Networks?.Complete(database, cancellation);
            Industries?.Extend(database, cancellation);
        }
    }

    private static bool IsWall(Capture capture) => capture.Error?.Code is Problems.Challenge or Problems.Maintenance;

    private static string? Shorten(string? text) => text is not { Length: > LongestText } ? text
        : text[..(char.IsHighSurrogate(text[LongestText - 1]) ? LongestText - 1 : LongestText)];
}
