using Seine.Storage;
using Seine.Urls;

namespace Seine.Scoping;

/// <summary>The places from which a crawl's scope spreads: its seeds, and where they redirected. There may be millions.</summary>
internal sealed class ScopeRoots(Database database, UrlIds urls, CrawlScope scope, Func<string, string> domainOf)
{
    // A host with more folders than this is asked about each of a URL's folders in turn.
    private const int MostFoldersHeld = 8;

    private readonly RecentCache<string, List<string>> folders = new(4_096);
    private bool hasSingleUrls = database.Number("SELECT 1 FROM scope_urls LIMIT 1") is not null;

    /// <summary>Returns whether the root is new.</summary>
    public bool Add(WebUrl url, string folder)
    {
        folders.Remove(url.Authority);
        return database.Execute("INSERT OR IGNORE INTO roots VALUES (?1, ?2, ?3)", url.Authority, folder, domainOf(url.Host)) > 0;
    }

    /// <summary>Takes in one URL, and nothing under it.</summary>
    public void AddUrl(WebUrl url)
    {
        hasSingleUrls = true;
        database.Execute("INSERT OR IGNORE INTO scope_urls VALUES (?1)", urls.Intern(url.Href));
    }

    /// <summary>Takes the scope to where a seed redirects, and returns whether that widened it.</summary>
    public bool Follow(WebUrl seed, WebUrl target) =>
        !Contains(target) && Add(target, SeedFolder.Moved(FolderHolding(seed) ?? "/", target));

    public bool Contains(WebUrl url) =>
        (scope is CrawlScope.Prefix or CrawlScope.Auto ? FolderHolding(url) is not null : ContainsHost(url))
        || (hasSingleUrls && database.Number("SELECT 1 FROM scope_urls WHERE url_id = ?1", urls.Find(url.Href)) is not null);

    /// <summary>Whether any part of the URL's host is in scope.</summary>
    public bool ContainsHost(WebUrl url) => scope switch
    {
        CrawlScope.All => true,
        CrawlScope.Domain => database.Number("SELECT 1 FROM roots WHERE domain = ?1 LIMIT 1", domainOf(url.Host)) is not null,
        _ => FoldersOf(url.Authority).Count > 0 || (scope == CrawlScope.Auto && FoldersOf(TwinOf(url.Authority)).Count > 0),
    };

    /// <summary>The scope in a few words, such as "under example.com/docs/".</summary>
    public string Describe()
    {
        var (preposition, place) = scope switch
        {
            CrawlScope.Prefix or CrawlScope.Auto => ("under", "authority || folder"),
            CrawlScope.Host => ("on", "authority"),
            _ => ("in", "domain"),
        };
        var places = database.All($"SELECT DISTINCT {place} FROM roots LIMIT 4", row => row.Text(0));
        places = places.FindAll(inner =>
            !places.Exists(outer => outer != inner && outer.EndsWith('/') && inner.StartsWith(outer, StringComparison.Ordinal)));
        return scope == CrawlScope.All ? "anywhere"
            : places is [] ? "that of the seeds to come"
            : $"{preposition} {string.Join(", ", places.Take(3))}{(places.Count > 3 ? " and more" : "")}";
    }

    /// <summary>The same host with <c>www.</c>, or without it.</summary>
    public static string TwinOf(string authority) =>
        authority.StartsWith("www.", StringComparison.Ordinal) ? authority["www.".Length..] : $"www.{authority}";

    /// <summary>The widest folder in scope that holds a URL.</summary>
    public string? FolderHolding(WebUrl url) =>
        FolderHolding(url, url.Authority) ?? (scope == CrawlScope.Auto ? FolderHolding(url, TwinOf(url.Authority)) : null);

    private string? FolderHolding(WebUrl url, string authority)
    {
        var held = FoldersOf(authority);
        if (held.Count <= MostFoldersHeld)
        {
            return held.Find(folder => SeedFolder.Holds(folder, url));
        }

        var path = url.Path + "/";
        return Enumerable.Range(0, path.Length).Where(i => path[i] == '/').Select(i => path[..(i + 1)]).FirstOrDefault(IsRoot);

        bool IsRoot(string folder) =>
            database.Number("SELECT 1 FROM roots WHERE authority = ?1 AND folder = ?2", authority, folder) is not null;
    }

    private List<string> FoldersOf(string authority)
    {
        if (!folders.TryGet(authority, out var held))
        {
            held = database.All(
                "SELECT folder FROM roots WHERE authority = ?1 ORDER BY folder LIMIT ?2",
                row => row.Text(0), authority, MostFoldersHeld + 1);
            folders.Set(authority, held);
        }

        return held;
    }
}
