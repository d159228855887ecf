using Seine.Parsing;
using Seine.Scoping;
using static Seine.Crawling.Setting;
using static Seine.Crawling.SettingTypes;

namespace Seine.Crawling;

/// <summary>Every crawl option that can be written as text, in the order in which help lists them.</summary>
internal static class CrawlSettings
{
    public static IReadOnlyList<Setting> All { get; } =
    [
        .. Where(), .. FocusSettings.All, .. HowMuch(), .. HowFast(), .. WhatIsKept(), .. SiteSettings.All,
        .. Access(), .. SharingSettings.All,
    ];

    private static Setting[] Where() =>
    [
        List("seeds", "FILE", "A file of URLs or bare domains; - is standard input.",
            o => o.SeedFiles, (o, v) => o with { SeedFiles = v })
            with { IsPath = true, IsRemembered = false },
        Of("scope", Choice<CrawlScope>(),
            "Under the seed's folder, on its host, in its domain, or anywhere; auto widens a folder with nothing in it.",
            o => o.Scope, (o, v) => o with { Scope = v }),
        List("include", "RE", "Follow only links whose URL matches.", o => o.Include, (o, v) => o with { Include = v }),
        List("exclude", "RE", "Never fetch a URL that matches.", o => o.Exclude, (o, v) => o with { Exclude = v }),
        Names("block-domain", "DOMAIN", "Never contact this domain.", o => o.BlockDomains, (o, v) => o with { BlockDomains = v }),
        List("block-list", "FILE", "A file of such domains.",
            o => o.BlockLists, (o, v) => o with { BlockLists = v }) with { IsPath = true },
        Names("block-extension", "EXT", "Never fetch files such as zip,iso.",
            o => o.BlockExtensions, (o, v) => o with { BlockExtensions = v }),
        Names("block-type", "TYPE", "Drop responses such as video/*.", o => o.BlockTypes, (o, v) => o with { BlockTypes = v }),
        Of("assets", Switch, "Also fetch images, styles and scripts.", o => o.Assets, (o, v) => o with { Assets = v }),
        Names("asset-host", "DOMAIN", "Take assets from here too.",
            o => o.AssetHosts, (o, v) => o with { AssetHosts = v }),
        Of("render", Switch, "Run each page's scripts in Chromium.", o => o.Render, (o, v) => o with { Render = v }),
        Of("browser", Text("PATH"), "The Chromium to render with.", o => o.Browser, (o, v) => o with { Browser = v })
            with { IsRemembered = false },
        Of("sitemaps", Switch, "Also fetch the URLs in sitemaps.", o => o.Sitemaps, (o, v) => o with { Sitemaps = v }),
        Of("skip-mirrors", Switch, "Pass over a host's pages once it is shown to mirror another.",
            o => o.Duplicates.SkipMirrors, (o, v) => o with { Duplicates = o.Duplicates with { SkipMirrors = v } }),
        Of("ignore-robots", Switch, "Disregard robots.txt and nofollow, on a site that you own.",
            o => o.IgnoreRobots, (o, v) => o with { IgnoreRobots = v }),
        Of("ignore-traps", Switch, "Follow links that look like a trap.",
            o => o.IgnoreTraps, (o, v) => o with { IgnoreTraps = v }),
        Names("drop-param", "NAME", "Drop this query parameter from URLs.",
            o => o.DropParameters, (o, v) => o with { DropParameters = v }),
        Names("keep-param", "NAME", "Keep this tracking or session parameter.",
            o => o.KeepParameters, (o, v) => o with { KeepParameters = v }),
        Of("public-suffix-list", Text("FILE"), "A newer list than the one built in.",
            o => o.PublicSuffixList, (o, v) => o with { PublicSuffixList = v }) with { IsPath = true },
    ];

    private static Setting[] HowMuch() =>
    [
        Of("depth", Number.Or("none"), "The most links from a seed.", o => o.Depth, (o, v) => o with { Depth = v }),
        Of("max-pages", LargeNumber.Or("none"), "Stop when the folder has this many pages.",
            o => o.MaxPages, (o, v) => o with { MaxPages = v }),
        Of("max-pages-per-host", LargeNumber.Or("none"), "The most pages from one host.",
            o => o.MaxPagesPerHost, (o, v) => o with { MaxPagesPerHost = v }),
        Of("max-pages-per-domain", LargeNumber.Or("none"), "The most pages from one registrable domain.",
            o => o.MaxPagesPerDomain, (o, v) => o with { MaxPagesPerDomain = v }),
        Of("max-time", Duration.Or("none"), "Stop after this long.", o => o.MaxTime, (o, v) => o with { MaxTime = v }),
        Of("visits-per-day", LargeNumber.Or("auto"), "What recrawls may spend; auto plans for one a page.",
            o => o.Revisits.VisitsPerDay, (o, v) => o with { Revisits = o.Revisits with { VisitsPerDay = v } }),
        Of("new-share", Share, "The part of those visits that is kept for new URLs.",
            o => o.Revisits.NewShare, (o, v) => o with { Revisits = o.Revisits with { NewShare = v } }),
        Of("max-size", Size, "The largest body, once decoded.",
            o => o.Fetch.MaxSize, (o, v) => o with { Fetch = o.Fetch with { MaxSize = v } }),
    ];

    private static Setting[] HowFast() =>
    [
        Of("delay", Duration.Or("auto"), "A host's rest after each response.", o => o.Delay, (o, v) => o with { Delay = v }),
        Of("max-wait", Duration, "Set aside a host that asks for a longer wait.",
            o => o.MaxWait, (o, v) => o with { MaxWait = v }),
        Of("per-host", Number, "Requests at once to one host.", o => o.PerHost, (o, v) => o with { PerHost = v }),
        Of("per-ip", Number, "Requests at once to one address.", o => o.PerIp, (o, v) => o with { PerIp = v }),
        Of("concurrency", Number.Or("auto"), "Requests at once in all.",
            o => o.Concurrency, (o, v) => o with { Concurrency = v }),
        Of("bandwidth", Size.Or("none"), "Bytes a second, all hosts together.",
            o => o.Bandwidth, (o, v) => o with { Bandwidth = v }),
        Of("timeout", Duration, "The longest silence.",
            o => o.Fetch.Timeout, (o, v) => o with { Fetch = o.Fetch with { Timeout = v } }),
        Of("deadline", Duration, "The longest response.",
            o => o.Fetch.Deadline, (o, v) => o with { Fetch = o.Fetch with { Deadline = v } }),
        Of("retries", Number, "Further attempts after a passing failure.", o => o.Retries, (o, v) => o with { Retries = v }),
    ];

    private static Setting[] WhatIsKept() =>
    [
        List("field", "NAME=SELECTOR", "Keep what a CSS selector picks, under this name.",
            o => FieldText.Fields(o.Fields), (o, v) => o with { Fields = FieldText.WithFields(o.Fields, v) }),
        List("field-rows", "SELECTOR", "Give each field one value for each of these rows.",
            o => FieldText.Rows(o.Fields), (o, v) => o with { Fields = FieldText.WithRows(o.Fields, v) })
            with { IsList = false, Property = "FieldTemplate.Rows" },
        Of("threshold", Fraction, "The least similarity of near-duplicates.",
            o => o.Duplicates.Threshold, (o, v) => o with { Duplicates = o.Duplicates with { Threshold = v } }),
        Names("prefer-suffix", "SUFFIX", "Among duplicates, prefer hosts that end so.",
            o => o.Duplicates.PreferSuffixes, (o, v) => o with { Duplicates = o.Duplicates with { PreferSuffixes = v } }),
        Of("copies", Text("REGISTRY"), "Alert the owners of these originals to pages that copy them.",
            o => o.Copies, (o, v) => o with { Copies = v }) with { IsPath = true },
        Of("compression", Number, "The WARC files' gzip level, 0 to 9.",
            o => o.Compression, (o, v) => o with { Compression = v }),
    ];

    private static Setting[] Access() =>
    [
        Of("user-agent", Text("TEXT"), "Its first token is matched in robots.txt.",
            o => o.Fetch.UserAgent, (o, v) => o with { Fetch = o.Fetch with { UserAgent = v ?? "" } }),
        List("resolve", "PATTERN=ADDRESS", "Use this address, as in *.test=127.0.0.1.",
            o => o.Fetch.Resolve, (o, v) => o with { Fetch = o.Fetch with { Resolve = v } }),
        Of("allow-private", Switch, "Follow links into private networks.",
            o => o.Fetch.AllowPrivate, (o, v) => o with { Fetch = o.Fetch with { AllowPrivate = v } }),
        Of("proxy", Text("URL"), "An http, https or socks5 proxy.",
            o => o.Fetch.Proxy, (o, v) => o with { Fetch = o.Fetch with { Proxy = v } }),
        Of("insecure", Switch, "Accept any TLS certificate.",
            o => o.Fetch.Insecure, (o, v) => o with { Fetch = o.Fetch with { Insecure = v } }),
        .. Secrets().Select(secret => secret with { IsRemembered = false }),
    ];

    private static Setting[] Secrets() =>
    [
        List("header", "'NAME: VALUE'", "Send this header to the seeds' hosts.",
            o => o.Credentials.Headers, (o, v) => o with { Credentials = o.Credentials with { Headers = v } }),
        List("cookie", "NAME=VALUE", "Send this cookie to the seeds' hosts.",
            o => o.Credentials.Cookies, (o, v) => o with { Credentials = o.Credentials with { Cookies = v } }),
        Of("cookie-file", Text("FILE"), "Cookies in the Netscape format.",
            o => o.Credentials.CookieFile, (o, v) => o with { Credentials = o.Credentials with { CookieFile = v } })
            with { IsPath = true },
        Of("user", Text("USER:PASSWORD"), "Basic authentication for the seeds' hosts.",
            o => o.Credentials.BasicAuth, (o, v) => o with { Credentials = o.Credentials with { BasicAuth = v } }),
        Of("proxy-user", Text("USER:PASSWORD"), "The proxy's login.",
            o => o.Credentials.ProxyAuth, (o, v) => o with { Credentials = o.Credentials with { ProxyAuth = v } }),
        Of("without-credentials", Switch, "Go on without the credentials that the crawl had.",
            o => o.WithoutCredentials, (o, v) => o with { WithoutCredentials = v }),
    ];
}
