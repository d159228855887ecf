using System.Text;
using Seine.Urls;

namespace Seine.Fetching;

/// <summary>
/// The cookies of a run, by registrable domain. Those that servers set are bounded: a site loses its oldest, and the jar the
/// sites that it has not used for longest. A site keeps the user's own, and those that a server put in their place, and one with
/// cookies from the user's file is never dropped.
/// </summary>
internal sealed class CookieJar
{
    private const int MaxSiteWeight = 64 << 10;
    private const int MaxWeight = 16 << 20;

    /// <summary>Most servers refuse a header line of 8 KB, and some a whole head of that size.</summary>
    private const int MaxHeaderLength = 7_000;

    /// <summary>The room that a server's cookies get, however long the user's own are.</summary>
    private const int LeastRoom = 1_000;

    /// <summary>As many as Chromium keeps for a site. Tomcat refuses more than 200.</summary>
    private const int MaxCount = 180;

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
            sites[cookies.Key] = new Site(distinct, MaxSiteWeight + distinct.Sum(cookie => cookie.Weight), Use: null)
            {
                OwnNames = [.. distinct.Select(cookie => cookie.Name)],
            };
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
            var site = Touch(name);
            stored = site?.Cookies.FindAll(cookie => cookie.Expires > now && cookie.IsFor(url)) ?? [];
            if (site is not null)
            {
                LeaveOutOldest(stored, site, given);
            }
        }

        var pairs = stored.OrderByDescending(cookie => cookie.Path.Length).Select(cookie => (cookie.Name, cookie.Value))
            .Concat(given.Where(pair => !stored.Exists(cookie => cookie.Name == pair.Name)));
        return string.Join("; ", pairs.Select(pair => $"{pair.Name}={pair.Value}")) is { Length: > 0 } header ? header : null;
    }

    /// <summary>Takes a response's Set-Cookie headers, and returns whether any changed what will be sent.</summary>
    /// <param name="given">The cookies that the user gave for this origin.</param>
    public bool Store(WebUrl from, IReadOnlyList<string> headers, params (string Name, string Value)[] given)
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
            site.OwnNames.UnionWith(given.Select(pair => pair.Name));
            var changed = cookies.Aggregate(false, (any, cookie) => Put(site, cookie, now) || any);
            var weight = site.Cookies.Sum(cookie => cookie.Weight);
            while (weight > site.Capacity)
            {
                // Only a server that sets the user's names for ever more paths can leave no other.
                var oldest = Math.Max(0, site.Cookies.FindIndex(cookie => !site.OwnNames.Contains(cookie.Name)));
                weight -= site.Cookies[oldest].Weight;
                site.Cookies.RemoveAt(oldest);
            }

            Weigh(site, weight + 300);
            while (totalWeight > MaxWeight && byUse.First is { } idlest)
            {
                byUse.Remove(idlest);
                sites.Remove(idlest.Value, out var dropped);
                Weigh(dropped!, 0);
            }

            return changed;
        }
    }

    /// <summary>Notes that a Cookie header of this length was refused. Returns whether the next will be shorter.</summary>
    public bool Shorten(WebUrl url, (string Name, string Value)[] given, int refusedLength)
    {
        lock (sites)
        {
            if (refusedLength <= LeastRoom || Touch(Cookie.SiteOf(url.Host)) is not { } site)
            {
                return false;
            }

            site.HeaderLength = Math.Min(site.HeaderLength, refusedLength / 2);
        }

        return (HeaderFor(url, given)?.Length ?? 0) < refusedLength;
    }

    /// <param name="cookies">The oldest first.</param>
    private static void LeaveOutOldest(List<Cookie> cookies, Site site, (string Name, string Value)[] given)
    {
        var own = cookies.FindAll(cookie => site.OwnNames.Contains(cookie.Name));
        var ownLength = own.Sum(cookie => LengthOf(cookie.Name, cookie.Value))
            + given.Where(pair => !own.Exists(cookie => cookie.Name == pair.Name)).Sum(pair => LengthOf(pair.Name, pair.Value));
        var (room, places) = (Math.Max(site.HeaderLength - ownLength, LeastRoom), MaxCount);
        for (var i = cookies.Count - 1; i >= 0; i--)
        {
            var (name, value) = (cookies[i].Name, cookies[i].Value);
            if (!site.OwnNames.Contains(name) && ((room -= LengthOf(name, value)) < 0 || --places < 0))
            {
                cookies.RemoveAt(i);
            }
        }

        static int LengthOf(string name, string value) => Encoding.UTF8.GetByteCount(value) + name.Length + "=; ".Length;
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

        public int HeaderLength { get; set; } = MaxHeaderLength;

        /// <summary>The names of the user's cookies.</summary>
        public HashSet<string> OwnNames { get; init; } = [];
    }
}
