using System.Collections.Concurrent;
using System.Diagnostics;
using System.Diagnostics.Tracing;
using Seine.Bench.Crawling;
using Seine.Crawling;
using Seine.Testing;

namespace Seine.Bench.Focus;

/// <summary>Crawls in this process, so that the runtime's own count of the bytes read from sockets can be the judge.</summary>
internal sealed class BandwidthBenchmark : IBenchmark
{
    private const int Hosts = 28;

    private static readonly int[] Rates = [10_000, 30_000, 100_000, 300_000, 1_000_000, 3_000_000, 10_000_000];
    private static readonly TimeSpan Duration = TimeSpan.FromSeconds(15);

    public string Name => "bandwidth";

    public string Summary => "Bytes read in each second against --bandwidth, from servers of 10 KB/s to 10 MB/s";

    public async Task<bool> RunAsync(string[] arguments)
    {
        var checks = new Checks();
        foreach (var cap in new[] { 200_000, 2_000_000 })
        {
            using var web = new SimulatedWeb(Hosts) { Fallback = Answer };
            using var folder = new TempFolder();
            using var meter = new SocketMeter();
            var status = await Crawler.RunAsync(new CrawlOptions
            {
                Folder = folder.Path,
                Seeds = [.. Enumerable.Range(1, Hosts)
                    .SelectMany(host => Enumerable.Range(0, 200).Select(page => web.Url($"www.ip{host}.test/{page}.bin")))],
                Fetch = new() { Resolve = web.Resolve, Timeout = TimeSpan.FromSeconds(3) },
                Bandwidth = cap,
                MaxTime = Duration,
            });

            var samples = meter.Samples.Where(sample => sample.Seconds <= Duration.TotalSeconds).ToList();
            var worst = samples.Max(from => samples.Find(to => to.Seconds >= from.Seconds + 1) is { Seconds: > 0 } to
                ? (to.Bytes - from.Bytes) / (to.Seconds - from.Seconds)
                : 0);
            var first = samples.First(sample => sample.Bytes > samples[0].Bytes);
            var mean = (samples[^1].Bytes - first.Bytes) / (samples[^1].Seconds - first.Seconds);
            var served = web.Requests.Where(request => request.Path != "/robots.txt").Select(RateOf).Distinct().Count();
            Console.WriteLine($"Cap {cap:N0} bytes a second:");
            checks.That(worst <= 1.05 * cap, $"the busiest second has {worst / cap:0.000} times the cap");
            checks.That(mean >= 0.9 * cap, $"the mean is {mean / cap:0.000} times the cap");
            checks.That(
                status.Failures.Count == 0 && served == Rates.Length,
                $"no failure, and servers of {served} of {Rates.Length} speeds were used");
        }

        return checks.AllHeld;
    }

    private static int RateOf(ServedRequest request) => Rates[request.Address.GetAddressBytes()[^1] % Rates.Length];

    private static Reply Answer(ServedRequest request) => request.Path == "/robots.txt" ? Reply.NotFound : Trickle(request);

    private static Reply Trickle(ServedRequest request) => Reply.Scripted(async connection =>
    {
        const int Size = 60_000;
        var (piece, clock) = (new byte[Math.Min(Size, RateOf(request) / 50)], Stopwatch.StartNew());
        await connection.WriteAsync(
            $"HTTP/1.1 200 OK\r\nContent-Type: image/png\r\nConnection: close\r\nContent-Length: {Size}\r\n\r\n");
        for (var sent = 0; sent < Size; sent += piece.Length)
        {
            await connection.WaitAsync(
                TimeSpan.FromSeconds(Math.Max(0, (double)sent / RateOf(request) - clock.Elapsed.TotalSeconds)));
            await connection.WriteAsync(piece.AsMemory(0, Math.Min(piece.Length, Size - sent)));
        }
    });

    /// <summary>It counts the requests that the server reads too, which errs against us.</summary>
    private sealed class SocketMeter : EventListener
    {
        private readonly Stopwatch clock = Stopwatch.StartNew();

        public ConcurrentQueue<(double Seconds, double Bytes)> Samples { get; } = new();

        protected override void OnEventSourceCreated(EventSource eventSource)
        {
            if (eventSource.Name == "System.Net.Sockets")
            {
                EnableEvents(
                    eventSource, EventLevel.Critical, EventKeywords.None,
                    new Dictionary<string, string?> { ["EventCounterIntervalSec"] = "0.05" });
            }
        }

        protected override void OnEventWritten(EventWrittenEventArgs eventData)
        {
            if (eventData.Payload is [IDictionary<string, object> counter] && counter["Name"] is "bytes-received")
            {
                Samples.Enqueue((clock.Elapsed.TotalSeconds, (double)counter["Mean"]));
            }
        }
    }
}
