using DnsClient;
using DnsClient.Protocol;

namespace Seine.Fetching;

/// <summary>Looks in the hosts file, then asks name servers. A name that never answers costs one socket and no thread.</summary>
internal sealed class StubResolver(ResolverSettings settings, TimeProvider time) : IResolver
{
    /// <summary>A TTL of zero must still let one request connect to the address that it has just found.</summary>
    private const int ShortestTtl = 1;
    private const int LongestTtl = 24 * 60 * 60;
    private const int LongestDenial = 5 * 60;

    /// <summary>Some servers drop questions about IPv6, which must not hold up a host that has IPv4 (RFC 4074).</summary>
    private static readonly TimeSpan Ipv6Patience = TimeSpan.FromMilliseconds(500);

    private readonly NameServers servers = new(settings, time);

    public ResolverSettings Settings => settings;

    public async Task<DnsAnswer> LookUpAsync(string host, CancellationToken cancellation)
    {
        if (settings.Hosts[host.TrimEnd('.')].Distinct().ToArray() is [_, ..] listed)
        {
            return new(new(listed), TimeSpan.FromMinutes(1));
        }

        var (denial, hasFailed) = (LongestDenial, false);
        foreach (var name in settings.NamesFor(host).Select(Spell).OfType<DnsString>())
        {
            var four = await servers.AskAsync(name, QueryType.A, cancellation);
            if (four is null)
            {
                return DnsAnswer.Failed(host);
            }

            var six = four.Header.ResponseCode != DnsHeaderResponseCode.NoError ? four
                : four.Answers.OfType<AddressRecord>().Any()
                    ? await servers.AskOnceAsync(name, QueryType.AAAA, Ipv6Patience, cancellation)
                : await servers.AskAsync(name, QueryType.AAAA, cancellation);
            DnsResourceRecord[] records = [.. four.Answers, .. six?.Answers ?? []];
            if (records.OfType<AddressRecord>().Select(record => record.Address).Distinct().ToArray() is [_, ..] addresses)
            {
                return new(new(addresses), Seconds(records.Min(record => record.InitialTimeToLive)));
            }

            hasFailed |= six is null || !NameServers.IsFinal(six);

            // A denial holds for as long as its zone says (RFC 2308).
            var zone = six?.Authorities.OfType<SoaRecord>().FirstOrDefault();
            denial = (int)Math.Min(denial, zone is null ? 60 : Math.Min(zone.Minimum, zone.InitialTimeToLive));
        }

        return hasFailed ? DnsAnswer.Failed(host) : DnsAnswer.Unknown(host, Seconds(denial));
    }

    private static TimeSpan Seconds(int ttl) => TimeSpan.FromSeconds(Math.Clamp(ttl, ShortestTtl, LongestTtl));

    /// <summary>Null for a name that DNS cannot hold.</summary>
    private static DnsString? Spell(string name)
    {
        var bare = name.EndsWith('.') ? name[..^1] : name;
        try
        {
            return bare.Length <= 253 && bare.Split('.').All(label => label.Length is > 0 and < 64)
                ? DnsString.Parse(name)
                : null;
        }
        catch (ArgumentException)
        {
            return null;
        }
    }
}
