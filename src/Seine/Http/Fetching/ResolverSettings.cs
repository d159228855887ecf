using System.Net;

namespace Seine.Fetching;

/// <summary>How a machine resolves names, as resolv.conf, nsswitch.conf and the hosts file say.</summary>
internal sealed record ResolverSettings(IReadOnlyList<IPEndPoint> Servers)
{
    private static readonly IPAddress SystemdStub = IPAddress.Parse("127.0.0.53");

    public IReadOnlyList<string> Search { get; init; } = [];

    /// <summary>A name with fewer dots is tried in the search domains first.</summary>
    public int Dots { get; init; } = 1;

    public TimeSpan Timeout { get; init; } = TimeSpan.FromSeconds(5);

    public int Attempts { get; init; } = 2;

    public ILookup<string, IPAddress> Hosts { get; init; } = ReadHosts("");

    /// <summary>Names without a dot, and those in <c>.local</c>, may be known to something other than DNS.</summary>
    public bool HasLocalSources { get; init; }

    /// <summary>Null where names are resolved in a way that only the system knows.</summary>
    /// <param name="machine">This machine's name. Its domain is searched if no other is named.</param>
    public static ResolverSettings? Parse(string resolvConf, string nsswitchConf, string hosts, string machine)
    {
        var lines = Lines(resolvConf).ToList();
        var servers = lines.Select(line => line is ["nameserver", var text, ..] ? AddressOf(text) : null)
            .OfType<IPAddress>().Take(3).ToList();
        var options = lines.Where(line => line[0] == "options").SelectMany(line => line[1..]).ToList();
        var sources = Lines(nsswitchConf.Replace(":", " ", StringComparison.Ordinal)).LastOrDefault(line => line[0] == "hosts")
            ?.Skip(1).Where(word => word.AsSpan().IndexOfAny("[=]") < 0).ToList() ?? ["files", "dns"];

        // systemd-resolved gives the same answers through its stub server as through its module.
        var general = sources.Where(source => !IsLocalSource(source))
            .Select(source => source == "resolve" && servers.FirstOrDefault()?.Equals(SystemdStub) == true ? "dns" : source)
            .Distinct().ToList();
        if (servers.Count == 0 || general is not ["files", "dns"] || options.Contains("use-vc"))
        {
            return null;
        }

        var search = lines.LastOrDefault(line => line[0] is "search" or "domain")?[1..] ?? machine.Split('.', 2)[1..];
        return new([.. servers.Select(server => new IPEndPoint(server, 53))])
        {
            Search = [.. search.Select(domain => domain.Trim('.')).Where(domain => domain.Length > 0)],
            Dots = Option("ndots:", 1, 0, 15),
            Timeout = TimeSpan.FromSeconds(Option("timeout:", 5, 1, 30)),
            Attempts = Option("attempts:", 2, 1, 5),
            Hosts = ReadHosts(hosts),
            HasLocalSources = sources.Exists(source => source is not ("files" or "dns")),
        };

        int Option(string name, int usual, int least, int most) =>
            options.FindLast(option => option.StartsWith(name, StringComparison.Ordinal)) is { } given
            && int.TryParse(given.AsSpan(name.Length), out var value) ? Math.Clamp(value, least, most) : usual;
    }

    /// <summary>The full names to ask for, in order.</summary>
    public IEnumerable<string> NamesFor(string host)
    {
        var searched = Search.Select(domain => $"{host}.{domain}");
        return host.EndsWith('.') ? [host] : host.AsSpan().Count('.') >= Dots ? searched.Prepend(host) : searched.Append(host);
    }

    public bool LeavesToSystem(string host) => HasLocalSources
        && (!host.Contains('.') || host.TrimEnd('.').EndsWith(".local", StringComparison.Ordinal));

    private static bool IsLocalSource(string source) =>
        source is "myhostname" or "mymachines" or "mdns_minimal" or "mdns4_minimal" or "mdns6_minimal";

    private static ILookup<string, IPAddress> ReadHosts(string text) => Lines(text)
        .SelectMany(line => AddressOf(line[0]) is { } address ? line.Skip(1).Select(name => (name, address)) : [])
        .ToLookup(entry => entry.name.TrimEnd('.'), entry => entry.address, StringComparer.OrdinalIgnoreCase);

    private static IPAddress? AddressOf(string text) => IPAddress.TryParse(text, out var address) ? address : null;

    private static IEnumerable<string[]> Lines(string text) => text.Split('\n')
        .Select(line => line.Split('#', ';')[0].Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries))
        .Where(words => words.Length > 0);
}
