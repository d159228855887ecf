using System.Globalization;
using Seine.Fetching;
using Seine.Urls;

namespace Seine.Bench.Crawling;

internal sealed class FetchBenchmark : IBenchmark
{
    private const int Requests = 30_000;
    private const string Page = "index.html";

    private static readonly ParallelOptions Sixteen = new() { MaxDegreeOfParallelism = 16 };

    public string Name => "fetch";

    public string Summary => "[HOSTS] The fetcher's CPU a request beside a bare HttpClient, and its memory over many hosts";

    public async Task<bool> RunAsync(string[] arguments)
    {
        var hosts = int.Parse(arguments.FirstOrDefault("100000"), CultureInfo.InvariantCulture);
        using var nginx = await Nginx.ServeAsync(Site.PostgreSql);
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        var loopback = new[] { System.Net.IPAddress.Loopback };
        await using var fetcher = new HttpFetcher(
            new() { AllowPrivate = true }, new(), TimeProvider.System, new SystemResolver(_ => loopback, TimeProvider.System));
        var url = WebUrl.Parse(nginx.Url + Page);

        // The first rounds warm the compiler up.
        var (bare, ours) = (double.MaxValue, double.MaxValue);
        for (var round = 0; round < 4; round++)
        {
            bare = Math.Min(bare, await CostAsync(0, Requests, async _ => await client.GetByteArrayAsync(url.Href)));
            ours = Math.Min(ours, await CostAsync(0, Requests, _ => FetchAsync(fetcher, url)));
        }

        Console.WriteLine($"One host: {ours:F1} µs of CPU a request; a bare HttpClient {bare:F1} µs; ratio {ours / bare:F2}");
        List<(long Heap, int Files)> samples = [];
        for (var (done, step) = (0, hosts / 5); samples.Count < 5; done += step)
        {
            var cost = await CostAsync(
                done, step, n => FetchAsync(fetcher, WebUrl.Parse($"http://h{n}.test:{nginx.Port}/{Page}")));
            var heap = GC.GetTotalMemory(forceFullCollection: true) >> 20;
            var files = Directory.GetFileSystemEntries("/proc/self/fd").Length;
            samples.Add((heap, files));
            Console.WriteLine($"{done + step,9:N0} hosts: {cost:F0} µs each, {heap} MiB of heap, {files} open files");
        }

        var checks = new Checks();
        checks.That(samples[^1].Heap <= samples[0].Heap + 16 && samples[^1].Files <= samples[0].Files + 16, "both stay flat");
        return checks.AllHeld;
    }

    private static async Task FetchAsync(HttpFetcher fetcher, WebUrl url)
    {
        var result = await fetcher.FetchAsync(new FetchRequest(url), CancellationToken.None);
        (result.Response ?? throw new InvalidOperationException(result.Failure!.Detail)).Dispose();
    }

    /// <summary>Microseconds of this process's CPU for each call.</summary>
    private static async Task<double> CostAsync(int first, int count, Func<int, Task> call)
    {
        var before = Environment.CpuUsage.TotalTime;
        await Parallel.ForAsync(first, first + count, Sixteen, (n, _) => new ValueTask(call(n)));
        return (Environment.CpuUsage.TotalTime - before).TotalMicroseconds / count;
    }
}
