using Seine.Storage;
using Seine.Urls;

namespace Seine.Duplicates;

/// <summary>
/// Finds the hosts that repeat another by counting the groups that they share, after Shivakumar and Garcia-Molina, "Finding
/// near-replicas of documents on the web". Only pages with text count, since unrelated sites share scripts and icons.
/// </summary>
internal sealed class MirrorReport(Database database, CancellationToken cancellation)
{
    private const int LeastShared = 5;
    private const int LeastSharedIfAll = 3;
    private const double LeastShare = 0.8;
    private const int MostExamples = 3;

    // A page that a thousand hosts have is counted against only the best few, or it would give a million pairs.
    private const int MostCompared = 8;

    private readonly Dictionary<string, Host> hosts = [];

    public List<Mirror> Make()
    {
        using var snapshot = database.Snapshot();
        foreach (var group in Groups())
        {
            group.ForEach(page => page.Host.Pages++);
            group[0].Host.Wins++;
        }

        foreach (var name in database.All("SELECT host FROM mirrors WHERE verdict = 1", row => row.Text(0)))
        {
            HostNamed(name).IsSkipped = true;
        }

        var ranked = hosts.Values.OrderBy(host => host.IsSkipped).ThenByDescending(host => host.Wins)
            .ThenBy(host => host.Name.Length).ThenBy(host => host.Name, StringComparer.Ordinal).ToList();
        foreach (var (rank, host) in ranked.Index())
        {
            host.Rank = rank;
        }

        var mirrors = Judge(ranked, CountShared());
        AddEvidence(mirrors);
        return [.. mirrors.Values.OrderByDescending(one => one.Shared).ThenBy(one => one.Host, StringComparer.Ordinal)];
    }

    private static bool Covers(Host original, Host copy, int shared) => shared >= LeastShared
        ? shared >= LeastShare * copy.Pages
        : shared >= LeastSharedIfAll && shared == copy.Pages && shared == original.Pages;

    /// <summary>Each host is held against the originals before it. One that is only a part of another comes last.</summary>
    private static Dictionary<Host, Mirror> Judge(List<Host> ranked, Dictionary<(Host A, Host B), int> counts)
    {
        var covering = counts
            .SelectMany(
                pair => new[] { pair.Key, (A: pair.Key.B, B: pair.Key.A) },
                (pair, way) => (Copy: way.A, Original: way.B, pair.Value))
            .Where(pair => Covers(pair.Original, pair.Copy, pair.Value))
            .ToLookup(pair => pair.Copy, pair => (pair.Original, IsMutual: Covers(pair.Copy, pair.Original, pair.Value)));
        var (originals, mirrors) = (new HashSet<Host>(), new Dictionary<Host, Mirror>());
        bool IsPart(Host host) => covering[host].Any(cover => !cover.IsMutual && !cover.Original.IsSkipped);
        foreach (var host in ranked.OrderBy(IsPart))
        {
            var covers = covering[host].Select(cover => cover.Original);
            if (covers.Where(originals.Contains).MinBy(other => other.Rank) is { } original)
            {
                mirrors[host] = new Mirror(host.Name, original.Name) { Pages = host.Pages, IsSkipped = host.IsSkipped };
            }
            else
            {
                originals.Add(host);
            }
        }

        return mirrors;
    }

    private Dictionary<(Host, Host), int> CountShared()
    {
        Dictionary<(Host, Host), int> counts = [];
        foreach (var group in Groups(lonePages: false))
        {
            var sharing = group.Select(page => page.Host).Where(host => host.Pages >= LeastSharedIfAll)
                .OrderBy(host => host.Rank).ToList();
            foreach (var (i, better) in sharing.Take(MostCompared).Index())
            {
                foreach (var other in sharing.Skip(i + 1))
                {
                    counts[(better, other)] = counts.GetValueOrDefault((better, other)) + 1;
                }
            }
        }

        return counts;
    }

    private void AddEvidence(Dictionary<Host, Mirror> mirrors)
    {
        foreach (var group in mirrors.Count > 0 ? Groups(lonePages: false) : [])
        {
            var byHost = group.ToDictionary(page => page.Host.Name);
            foreach (var page in group)
            {
                if (mirrors.TryGetValue(page.Host, out var mirror) && byHost.TryGetValue(mirror.Original, out var counterpart))
                {
                    mirrors[page.Host] = mirror with
                    {
                        Shared = mirror.Shared + 1,
                        Identical = mirror.Identical + (page.Content == counterpart.Content ? 1 : 0),
                        SamePath = mirror.SamePath + (page.Url.PathAndQuery == counterpart.Url.PathAndQuery ? 1 : 0),
                        SameAddress = mirror.SameAddress
                            + (page.Address is not null && page.Address == counterpart.Address ? 1 : 0),
                        Examples = [.. mirror.Examples.Append((page.Url.Href, counterpart.Url.Href)).Take(MostExamples)],
                    };
                }
            }
        }
    }

    /// <summary>Each group with one page of each of its hosts, the winner first.</summary>
    private IEnumerable<List<GroupedPage>> Groups(bool lonePages = true)
    {
        var (group, inGroup, current) = (new List<GroupedPage>(), new HashSet<Host>(), 0L);
        foreach (var row in database.Query(
            """
            SELECT m.winner_id, u.url, h.content, v.address
            FROM (
              SELECT winner_id, url_id FROM duplicates UNION ALL SELECT winner_id, winner_id FROM groups UNION ALL
              SELECT url_id, url_id FROM holders
              WHERE ?1 AND url_id NOT IN (SELECT url_id FROM duplicates) AND url_id NOT IN (SELECT winner_id FROM groups)) m
            CROSS JOIN holders h USING (url_id) CROSS JOIN pages p USING (url_id) CROSS JOIN visits v ON v.id = p.visit_id
            CROSS JOIN urls u ON u.id = m.url_id
            WHERE h.content > 0 AND v.role = 0 ORDER BY m.winner_id, m.url_id != m.winner_id, length(u.url), u.url
            """,
            lonePages))
        {
            cancellation.ThrowIfCancellationRequested();
            if (row.Long(0) != current && group.Count > 0)
            {
                yield return group;
                (group, inGroup) = ([], []);
            }

            current = row.Long(0);
            var url = WebUrl.FromHref(row.Text(1));
            if (HostNamed(url.Authority) is var host && inGroup.Add(host))
            {
                group.Add(new GroupedPage(host, url, row.Long(2), row.TextOrNull(3)));
            }
        }

        if (group.Count > 0)
        {
            yield return group;
        }
    }

    private Host HostNamed(string name) => hosts.GetValueOrDefault(name) ?? (hosts[name] = new Host(name));

    private sealed record GroupedPage(Host Host, WebUrl Url, long Content, string? Address);

    private sealed class Host(string name)
    {
        public string Name => name;

        public int Pages { get; set; }

        /// <summary>The pages that repeat none on another host.</summary>
        public int Wins { get; set; }

        public int Rank { get; set; }

        public bool IsSkipped { get; set; }
    }
}
