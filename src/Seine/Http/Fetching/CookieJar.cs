using Seine.Urls;

namespace Seine.Fetching;

/// <summary>
/// The cookies of a run, by registrable domain. Those that servers set are bounded: a site loses its oldest, and the jar the
/// sites that it has not used for longest. A site with cookies from the user's file is never dropped.
/// </summary>
internal sealed class CookieJar
{
    private const int MaxSiteWeight = 64 << 10;
    private const int MaxWeight = 16 << 20;

    private readonly Dictionary<string, Site> sites = [];
    private readonly LinkedList<string> byUse = new();
    private readonly TimeProvider time;
    private long totalWeight;

    public CookieJar(IEnumerable<Cookie> given, TimeProvider time)
    {
        this.time = time;
        foreach (var cookies in given.GroupBy(cookie => Cookie.SiteOf(cookie.Domain)))
        {
            var distinct = cookies.Reverse().DistinctBy(cookie => (cookie.Name, cookie.Domain, cookie.Path)).Reverse().ToList();
            sites[cookies.Key] = new Site(distinct, MaxSiteWeight + distinct.Sum(cookie => cookie.Weight), Use: null);
        }
    }

    /// <summary>The Cookie header for a request. A server's newer cookie takes the place of a given one of its name.</summary>
    public string? HeaderFor(WebUrl url, (string Name, string Value)[] given)
    {
        if (sites.Count + given.Length == 0)
        {
            return null;
        }

        var (name, now) = (Cookie.SiteOf(url.Host), time.GetUtcNow());
        List<Cookie> stored;
        lock (sites)
        {
            stored = Touch(name)?.Cookies.FindAll(cookie => cookie.Expires > now && cookie.IsFor(url)) ?? [];
        }

        var pairs = stored.OrderByDescending(cookie => cookie.Path.Length).Select(cookie => (cookie.Name, cookie.Value))
            .Concat(given.Where(pair => !stored.Exists(cookie => cookie.Name == pair.Name)));
        return string.Join("; ", pairs.Select(pair => $"{pair.Name}={pair.Value}")) is { Length: > 0 } header ? header : null;
    }

    /// <summary>Takes a response's Set-Cookie headers, and returns whether any changed what will be sent.</summary>
    public bool Store(WebUrl from, IReadOnlyList<string> headers)
    {
        if (headers.Count == 0)
        {
            return false;
        }

        var (name, now) = (Cookie.SiteOf(from.Host), time.GetUtcNow());
        var cookies = headers.Select(header => Cookie.Parse(header, from, now)).OfType<Cookie>().ToList();
        lock (sites)
        {
            var site = Touch(name) ?? (sites[name] = new Site([], MaxSiteWeight, byUse.AddLast(name)));
            var changed = cookies.Aggregate(false, (any, cookie) => Put(site, cookie, now) || any);
            var weight = site.Cookies.Sum(cookie => cookie.Weight);
            for (; weight > site.Capacity; site.Cookies.RemoveAt(0))
            {
                weight -= site.Cookies[0].Weight;
            }

            Weigh(site, weight + 300);
            while (totalWeight > MaxWeight && byUse.First is { } oldest)
            {
                byUse.Remove(oldest);
                sites.Remove(oldest.Value, out var dropped);
                Weigh(dropped!, 0);
            }

            return changed;
        }
    }

    private static bool Put(Site site, Cookie cookie, DateTimeOffset now)
    {
        var old = site.Cookies.Find(cookie.Replaces);
        site.Cookies.Remove(old!);
        if (cookie.Expires <= now)
        {
            return old is not null;
        }

        site.Cookies.Add(cookie);
        return old?.Value != cookie.Value || old.Expires <= now;
    }

    private void Weigh(Site site, int weight)
    {
        totalWeight += site.Use is null ? 0 : weight - site.Weight;
        site.Weight = weight;
    }

    private Site? Touch(string name)
    {
        if (sites.TryGetValue(name, out var site) && site.Use is { } use)
        {
            byUse.Remove(use);
            byUse.AddLast(use);
        }

        return site;
    }

    private sealed record Site(List<Cookie> Cookies, int Capacity, LinkedListNode<string>? Use)
    {
        public int Weight { get; set; }
    }
}
