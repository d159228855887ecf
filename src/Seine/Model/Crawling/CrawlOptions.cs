using Microsoft.Extensions.Logging;
using Seine.Duplicates;
using Seine.Fetching;
using Seine.Focus;
using Seine.Parsing;
using Seine.Profiles;
using Seine.Scoping;
using Seine.Sharing;

namespace Seine.Crawling;

/// <summary>
/// What to crawl, and how. A folder remembers the options of its last run, secrets and seeds aside: start from
/// <see cref="Remembered"/> to resume with them.
/// </summary>
public sealed partial record CrawlOptions
{
    private readonly string? folder;

    /// <summary>
    /// Where the crawl is stored. It is made if it is missing, and resumed if it holds a crawl. If it is never set, nothing is
    /// left on disk, and nothing can be resumed.
    /// </summary>
    public string Folder
    {
        get => folder ?? "";
        init => folder = value ?? "";
    }

    /// <summary>URLs or bare domains to start from. A resumed crawl needs none.</summary>
    public IReadOnlyList<string> Seeds { get; init; } = [];

    /// <summary>Files of more seeds; <c>-</c> is standard input. A bad line is reported, and the rest go on.</summary>
    public IReadOnlyList<string> SeedFiles { get; init; } = [];

    /// <summary>How far from the seeds to go. By default, under their folders.</summary>
    public CrawlScope Scope { get; init; }

    /// <summary>Regular expressions. If there are any, a link is followed only where its URL matches one.</summary>
    public IReadOnlyList<string> Include { get; init; } = [];

    /// <summary>Regular expressions for URLs that are never fetched.</summary>
    public IReadOnlyList<string> Exclude { get; init; } = [];

    /// <summary>Domains that are never contacted, with their subdomains.</summary>
    public IReadOnlyList<string> BlockDomains { get; init; } = [];

    /// <summary>Files of such domains, one a line or in the form of a hosts file.</summary>
    public IReadOnlyList<string> BlockLists { get; init; } = [];

    /// <summary>File extensions that are never fetched, such as <c>zip</c>.</summary>
    public IReadOnlyList<string> BlockExtensions { get; init; } = [];

    /// <summary>Media types whose bodies are not read, such as <c>video/*</c>.</summary>
    public IReadOnlyList<string> BlockTypes { get; init; } = [];

    /// <summary>What is fetched first. Breadth-first by default, unless there is a <see cref="Topic"/>.</summary>
    public CrawlOrder Order { get; init; }

    /// <summary>What a focused crawl looks for.</summary>
    public TopicOptions Topic { get; init; } = new();

    /// <summary>The most links from a seed, which has depth 0. No limit by default.</summary>
    public int? Depth { get; init; }

    /// <summary>The most URLs that may answer, over all runs. No limit by default.</summary>
    public long? MaxPages { get; init; }

    /// <summary>The same, for each host.</summary>
    public long? MaxPagesPerHost { get; init; }

    /// <summary>The same, for each registrable domain.</summary>
    public long? MaxPagesPerDomain { get; init; }

    /// <summary>The longest that one run goes on. No limit by default.</summary>
    public TimeSpan? MaxTime { get; init; }

    /// <summary>
    /// The least time from the end of a host's response to its next request. By default it is the last response time, from
    /// 250 ms (0 on loopback) to 30 s. Crawl-delay is a floor under both.
    /// </summary>
    public TimeSpan? Delay { get; init; }

    /// <summary>A host whose Crawl-delay or Retry-After is longer than this is set aside. 5 minutes by default.</summary>
    public TimeSpan MaxWait { get; init; } = TimeSpan.FromMinutes(5);

    /// <summary>Requests at once to one host. 1 by default.</summary>
    public int PerHost { get; init; } = 1;

    /// <summary>Requests at once to one IP address. 16 by default.</summary>
    public int PerIp { get; init; } = 16;

    /// <summary>Requests at once in all. By default Seine chooses.</summary>
    public int? Concurrency { get; init; }

    /// <summary>The most bytes a second from all hosts together, and at least 1,000. No limit by default.</summary>
    public long? Bandwidth { get; init; }

    /// <summary>Further attempts after a time-out, a lost connection, a 429 or a 5xx. 2 by default, and at most 100.</summary>
    public int Retries { get; init; } = 2;

    /// <summary>Disregards robots.txt and nofollow. For sites that you own.</summary>
    public bool IgnoreRobots { get; init; }

    /// <summary>Follows links that look like an endless calendar, session ids or another trap.</summary>
    public bool IgnoreTraps { get; init; }

    /// <summary>Also fetches images, styles and scripts, from anywhere on the hosts in scope.</summary>
    public bool Assets { get; init; }

    /// <summary>Further domains from which assets may come, such as a CDN's.</summary>
    public IReadOnlyList<string> AssetHosts { get; init; } = [];

    /// <summary>Reads each page as Chromium builds it, scripts and all. What it loads is judged as an asset is.</summary>
    public bool Render { get; init; }

    /// <summary>The Chromium or Chrome to render with. By default, one on the PATH or in a usual place.</summary>
    public string? Browser { get; init; }

    /// <summary>Also fetches the URLs that each host's sitemaps list.</summary>
    public bool Sitemaps { get; init; }

    /// <summary>
    /// Query parameters to drop from URLs, beside the usual tracking and session ones. End a prefix with <c>*</c>.
    /// </summary>
    public IReadOnlyList<string> DropParameters { get; init; } = [];

    /// <summary>Query parameters that are never dropped; <c>*</c> keeps all.</summary>
    public IReadOnlyList<string> KeepParameters { get; init; } = [];

    /// <summary>Named values to take from the pages.</summary>
    public IReadOnlyList<FieldTemplate> Fields { get; init; } = [];

    /// <summary>The path of a public suffix list to use in place of the one that is built in.</summary>
    public string? PublicSuffixList { get; init; }

    /// <summary>The gzip level of the WARC files, from 0 to 9. 1 by default, which is the fastest.</summary>
    public int Compression { get; init; } = 1;

    /// <summary>Which pages count as duplicates, and which of them wins.</summary>
    public DuplicateOptions Duplicates { get; init; } = new();

    /// <summary>
    /// The path of a registry of originals. Each page is checked against it, and their owners are alerted to copies.
    /// </summary>
    public string? Copies { get; init; }

    /// <summary>How sites are profiled, and how far a survey goes.</summary>
    public SiteOptions Sites { get; init; } = new();

    /// <summary>The budget that recrawls spend.</summary>
    public RevisitOptions Revisits { get; init; } = new();

    /// <summary>How the crawl is shared between machines. For Redis, call <c>OnRedis</c> from the Seine.Redis package.</summary>
    public SharingOptions Sharing { get; init; } = new();

    /// <summary>Where to serve Prometheus metrics while the crawl runs: a port on loopback, or <c>ADDRESS:PORT</c>.</summary>
    public string? Metrics { get; init; }

    /// <summary>How requests are made.</summary>
    public FetchOptions Fetch { get; init; } = new();

    /// <summary>Secrets for the seeds' hosts. The folder keeps only the fact that some were used.</summary>
    public Credentials Credentials { get; init; } = new();

    /// <summary>Lets a crawl that was made with credentials go on without them.</summary>
    public bool WithoutCredentials { get; init; }

    /// <summary>Is told, in a sentence, of the scope, of bad seed lines and of whatever else a user should know.</summary>
    public Action<string>? OnNotice { get; init; }

    /// <summary>Is told how the crawl stands, several times a second. It must return quickly.</summary>
    public Action<CrawlProgress>? OnProgress { get; init; }

    /// <summary>Gets the notices and each run's start and end as information, failures as warnings, and pages as debug.</summary>
    public ILogger? Logger { get; init; }

    /// <summary>The clock.</summary>
    public TimeProvider Time { get; init; } = TimeProvider.System;

    /// <summary>The settings that a flag or a file has named, even if with their default values.</summary>
    internal IReadOnlyList<string> Given { get; init; } = [];

    /// <summary>The job chooses the links itself, so <see cref="Scope"/> does not apply.</summary>
    internal bool IsUnscoped { get; init; }

    internal bool HasFolder => folder is not null;
}
