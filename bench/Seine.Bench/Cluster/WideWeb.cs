using System.Globalization;
using Seine.Testing;

namespace Seine.Bench.Cluster;

/// <summary>
/// 200 hosts whose pages have 20 links each. The pages form trees that hop from host to host, so most are reached by one link
/// alone, and a link that is lost shows. One page in ten repeats another host's, half of them with some words changed.
/// </summary>
internal sealed class WideWeb : IDisposable
{
    public const int Hosts = 200;
    public const int Links = 20;

    private const int Addresses = 20;

    private readonly int pagesPerHost;

    public WideWeb(int pages, TimeSpan latency = default)
    {
        pagesPerHost = pages / Hosts;
        Server = new SimulatedWeb(Addresses)
        {
            Fallback = request => int.TryParse(request.Path.AsSpan(1), CultureInfo.InvariantCulture, out var page)
                ? PageOf(NumberOf(request.Host), page) with { Latency = latency }
                : Reply.NotFound,
        };
    }

    public SimulatedWeb Server { get; }

    public int Pages => pagesPerHost * Hosts;

    public IEnumerable<string> Arguments =>
    [
        .. Enumerable.Range(0, Hosts).Select(host => UrlOf(host, 0)), "--scope", "host",
        .. Server.Resolve.SelectMany(rule => new[] { "--resolve", rule }),
    ];

    public int Repeats => Server.Requests.CountBy(request => request.Page).Sum(page => page.Value - 1);

    /// <summary>The requests that came sooner than a delay after the end of the host's last response.</summary>
    public int TooSoon(TimeSpan delay) => Server.Requests.GroupBy(request => request.Host)
        .Sum(host => host.Zip(host.Skip(1)).Count(pair => !(pair.Second.Started - pair.First.Ended >= delay)));

    public void Dispose() => Server.Dispose();

    private static int NumberOf(string host) => int.Parse(host.AsSpan(1, host.IndexOf('.') - 1), CultureInfo.InvariantCulture);

    private string UrlOf(int host, int page) => Server.Url($"h{host % Hosts}.ip{(host % Hosts % Addresses) + 1}.test/{page}");

    private Reply PageOf(int host, int page)
    {
        var isCopy = page % 10 == 9;
        var random = new Random(isCopy ? (host / 3 * pagesPerHost) + page - 1 : (host * pagesPerHost) + page);
        var words = Enumerable.Range(0, 150).Select(_ => $"w{random.Next(50_000)}").ToArray();

        // From one changed word to four, which spans the threshold.
        for (var change = 0; isCopy && page % 20 == 9 && change <= host % 4; change++)
        {
            words[(change * 35) + 10] = $"h{host}";
        }

        var children = Enumerable.Range((page * 4) + 1, 4).Where(child => child < pagesPerHost)
            .Select(child => UrlOf(child % 4 == 0 ? host + 1 : host, child));
        var links = children.Concat(Enumerable.Range(0, Links).Select(_ => UrlOf(random.Next(Hosts), 0))).Take(Links);
        return Reply.Html(
            $"<nav>{string.Concat(links.Select(link => $"<a href={link}>more</a>"))}</nav><main><p>{string.Join(' ', words)}");
    }
}
