using Seine.Fetching;
using Seine.Inputs;
using Seine.Parsing;
using Seine.Robots;
using Seine.Scoping;
using Seine.Urls;

namespace Seine.Crawling;

/// <summary>The options, checked and compiled. Making one finds every bad setting, and touches no folder.</summary>
internal sealed class CrawlPlan
{
    private const int MostConnections = 100_000;

    private readonly DomainList assetHosts;
    private readonly UrlRule filters;

    /// <exception cref="InputException">A setting cannot be used.</exception>
    public CrawlPlan(CrawlOptions options, IEnumerable<IFeature> features)
    {
        CheckRanges(options);
        options.Fetch.Validate();
        options.Sharing.Validate();
        options.Fields.ToList().ForEach(template => template.Validate());
        Require.That(options.Seeds?.Contains(null!) == false, "Seeds must be a list with no null in it.");
        Options = options;
        Seeds = [.. options.Seeds.Select(SeedUrl.Read)];
        Suffixes = options.PublicSuffixList is { } path ? new(PublicSuffixList.Load(path)) : new(() => PublicSuffixList.Default);
        StartedAt = options.Time.GetUtcNow();
        Cleaner = new UrlCleaner(options.DropParameters, options.KeepParameters);
        Blocked = new DomainList(
            "CrawlOptions.BlockDomains", options.BlockDomains.Concat(options.BlockLists.SelectMany(DomainFile.Read)));
        BlockedTypes = new MediaTypeList(options.BlockTypes);
        assetHosts = new DomainList("CrawlOptions.AssetHosts", options.AssetHosts);
        Bans = UrlRules.All(
            UrlRules.DomainNotBlocked(Blocked), UrlRules.ExtensionNotBlocked(options.BlockExtensions),
            UrlRules.NotExcluded(options.Exclude));
        filters = UrlRules.All(
            Bans, UrlRules.Included(options.Include), UrlRules.FewRedirects,
            UrlRules.WithinDepth(options.Depth));
        Features = [.. features.Select(feature => feature.Plan(this)).OfType<FeaturePlan>()];
        Parsing = new ParseOptions
        {
            Anchors = Features.Any(feature => feature.ReadsAnchors),
            Assets = options.Assets,
            AgentToken = RobotsParser.TokenOf(options.Fetch.UserAgent),
            Fields = options.Fields,
        };
    }

    public CrawlOptions Options { get; }

    /// <summary>Those that were given directly, rather than in a file.</summary>
    public IReadOnlyList<SeedUrl> Seeds { get; }

    /// <summary>Its requests may be made in someone's name, so following a link may do something.</summary>
    public bool HasCredentials => (Options.Credentials with { ProxyAuth = null }).Kinds.Count > 0 || Options.MaySendSecrets
        || Seeds.Any(seed => seed.Url.Site.HasCredentials);

    public DateTimeOffset StartedAt { get; }

    public Lazy<PublicSuffixList> Suffixes { get; }

    public UrlCleaner Cleaner { get; }

    public DomainList Blocked { get; }

    /// <summary>What is never fetched, for whatever purpose.</summary>
    public UrlRule Bans { get; }

    public MediaTypeList BlockedTypes { get; }

    public ParseOptions Parsing { get; }

    /// <summary>The features that take part in the run.</summary>
    public IReadOnlyList<FeaturePlan> Features { get; }

    /// <summary>The registrable domain, or the host itself where it has none.</summary>
    public string DomainOf(string host) => Suffixes.Value.RegistrableDomain(host) ?? host;

    public UrlRule Rules(ScopeRoots roots) => Options.IsUnscoped
        ? filters
        : UrlRules.All(UrlRules.InScope(roots, assetHosts), filters);

    private static void CheckRanges(CrawlOptions options)
    {
        if (options.HasFolder ? string.IsNullOrWhiteSpace(options.Folder) : options.Sharing.Redis is not null)
        {
            throw new InputException("A crawl needs a folder to be stored in. Name one with CrawlOptions.Folder.");
        }

        Require.InRange("CrawlOptions.Depth", options.Depth, 0);
        Require.InRange("CrawlOptions.MaxPages", options.MaxPages, 1);
        Require.InRange("CrawlOptions.MaxPagesPerHost", options.MaxPagesPerHost, 1);
        Require.InRange("CrawlOptions.MaxPagesPerDomain", options.MaxPagesPerDomain, 1);
        Require.InRange("CrawlOptions.MaxTime", options.MaxTime?.Ticks, 0);
        Require.InRange("CrawlOptions.Delay", options.Delay?.Ticks, 0);
        Require.InRange("CrawlOptions.MaxWait", options.MaxWait.Ticks, 0);
        Require.InRange("CrawlOptions.PerHost", options.PerHost, 1, MostConnections);
        Require.InRange("CrawlOptions.PerIp", options.PerIp, 1, MostConnections);
        Require.InRange("CrawlOptions.Concurrency", options.Concurrency, 1, MostConnections);
        Require.InRange("CrawlOptions.Bandwidth", options.Bandwidth, 1_000);
        Require.InRange("CrawlOptions.Retries", options.Retries, 0, 100);
        Require.InRange("CrawlOptions.Compression", options.Compression, 0, 9);
    }
}
