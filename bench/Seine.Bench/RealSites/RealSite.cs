namespace Seine.Bench.RealSites;

/// <summary>An application, and where its crawls start.</summary>
/// <param name="Recipe">Its folder under bench/real-sites.</param>
/// <param name="Inner">
/// The path of an inner page, in which {title} and {slug} stand for those of one article of the guide.
/// </param>
/// <param name="Section">
/// What the paths begin with that a crawl from the inner page must get, or null where that crawl need only end.
/// </param>
internal sealed record RealSite(string Recipe, string Front, string Inner, string? Section, params string[] Packages)
{
    private static readonly string[] Php = ["libapache2-mod-php8.2", "php-cli", "php-xml", "php-mbstring", "php-intl"];

    private static readonly RealSite MediaWiki = new(
        "mediawiki", "/mediawiki/", "/mediawiki/index.php/{title}", "/", [.. Php, "php-sqlite3", "mediawiki"]);

    private static readonly RealSite WordPress = new(
        "wordpress", "/", "/category/guide/", null,
        [.. Php, "php-mysql", "mariadb-server-core", "wordpress", "wordpress-theme-twentytwentythree"]);

    public static IReadOnlyList<RealSite> All { get; } =
    [
        MediaWiki,
        MediaWiki with { NamesPagesInQuery = true, Inner = "/mediawiki/index.php?title={title}" },
        WordPress,
        WordPress with { NamesPagesInQuery = true, Inner = "/?p=1" },
        new("dokuwiki", "/dokuwiki/", "/dokuwiki/doku.php?id=guide:{slug}", "/", [.. Php, "dokuwiki"]),
        new("gitweb", "/gitweb/", "/gitweb/?p=almanac.git;a=tree;f=guide;hb=HEAD", null, "git", "gitweb"),
        new("django", "/admin/", "/admin/library/book/", null, "python3-django", "libapache2-mod-wsgi-py3"),
        new("mkdocs", "/", "/guide/{slug}/", "/guide/", "mkdocs", "mkdocs-material"),
        new("vitepress", "/", "/guide/{slug}.html", "/guide/") { InstallsFromNpm = true },
        new("docusaurus", "/", "/docs/guide/{slug}", "/docs/guide/") { InstallsFromNpm = true },
    ];

    /// <summary>The application's other default, where the server rewrites no paths: <c>?title=</c> or <c>?p=</c>.</summary>
    public bool NamesPagesInQuery { get; init; }

    /// <summary>Its recipe needs the network, and leaves it by itself before it runs what it has installed.</summary>
    public bool InstallsFromNpm { get; init; }

    public string Name => NamesPagesInQuery ? $"{Recipe}-query" : Recipe;
}
