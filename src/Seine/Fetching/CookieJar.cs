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

    private readonly Dictionary<string, Site> _sites = [];
    private readonly LinkedList<string> _byUse = new();
    private readonly TimeProvider _time;
    private long _weight;

    public CookieJar(IEnumerable<Cookie> given, TimeProvider time)
    {
        _time = time;
        foreach (var cookies in given.GroupBy(cookie => Cookie.SiteOf(cookie.Domain)))
        {
            var distinct = cookies.Reverse().DistinctBy(cookie => (cookie.Name, cookie.Domain, cookie.Path)).Reverse().ToList();
            _sites[cookies.Key] = new Site(distinct, MaxSiteWeight + distinct.Sum(cookie => cookie.Weight), Use: null);
        }
    }

    /// <summary>The Cookie header for a request. A server's newer cookie takes the place of a given one of its name.</summary>
    public string? HeaderFor(WebUrl url, (string Name, string Value)[] given)
    {
        if (_sites.Count + given.Length == 0)
        {
            return null;
        }

        var (name, now) = (Cookie.SiteOf(url.Host), _time.GetUtcNow());
        List<Cookie> stored;
        lock (_sites)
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

        var (name, now) = (Cookie.SiteOf(from.Host), _time.GetUtcNow());
        var cookies = headers.Select(header => Cookie.Parse(header, from, now)).OfType<Cookie>().ToList();
        lock (_sites)
        {
            var site = Touch(name) ?? (_sites[name] = new Site([], MaxSiteWeight, _byUse.AddLast(name)));
            var changed = cookies.Count(cookie => Put(site, cookie, now)) > 0;
            var weight = site.Cookies.Sum(cookie => cookie.Weight);
            for (; weight > site.Capacity; site.Cookies.RemoveAt(0))
            {
                weight -= site.Cookies[0].Weight;
            }

            Weigh(site, weight + 300);
            while (_weight > MaxWeight && _byUse.First is { } oldest)
            {
                _byUse.Remove(oldest);
                _sites.Remove(oldest.Value, out var dropped);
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
        _weight += site.Use is null ? 0 : weight - site.Weight;
        site.Weight = weight;
    }

    private Site? Touch(string name)
    {
        if (_sites.TryGetValue(name, out var site) && site.Use is { } use)
        {
            _byUse.Remove(use);
            _byUse.AddLast(use);
        }

        return site;
    }

    private sealed record Site(List<Cookie> Cookies, int Capacity, LinkedListNode<string>? Use)
    {
        public int Weight { get; set; }
    }
}
