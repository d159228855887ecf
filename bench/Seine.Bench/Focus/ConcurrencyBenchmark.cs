using Seine.Bench.Crawling;
using Seine.Testing;

namespace Seine.Bench.Focus;

internal sealed class ConcurrencyBenchmark : IBenchmark
{
    private const int Seconds = 10;

    public string Name => "concurrency";

    public string Summary => "Pages fetched with --concurrency auto, beside fixed numbers, with 5 ms and 500 ms responses";

    public async Task<bool> RunAsync(string[] arguments)
    {
        var checks = new Checks();
        foreach (var (latency, hosts, choices) in new[] { (5, 300, "16 64 256"), (500, 1_500, "256 1024 2048") })
        {
            Dictionary<string, int> pages = [];
            foreach (var concurrency in choices.Split(' ').Append("auto"))
            {
                pages[concurrency] = await CrawlAsync(TimeSpan.FromMilliseconds(latency), hosts, concurrency);
                Console.WriteLine(
                    $"{latency,3} ms, {hosts:N0} hosts, concurrency {concurrency,4}: "
                    + $"{pages[concurrency] / Seconds,6:N0} requests/s");
            }

            var share = (double)pages["auto"] / pages.Where(run => run.Key != "auto").Max(run => run.Value);
            checks.That(share >= 0.85, $"auto reaches {share:0.00} of the best fixed number");
        }

        return checks.AllHeld;
    }

    private static async Task<int> CrawlAsync(TimeSpan latency, int hosts, string concurrency)
    {
        using var web = new SimulatedWeb { KeepsLog = false };
        web.Fallback = request => Reply.Links($"{request.Path}a", $"{request.Path}b") with { Latency = latency };
        using var folder = new TempFolder();
        await File.WriteAllLinesAsync(folder["seeds"], Enumerable.Range(0, hosts).Select(host => web.Url($"h{host}.test/")));
        (await SeineProcess.RunAsync(
            "crawl", "--seeds", folder["seeds"], "-o", folder["crawl"], "--resolve", "*.test=127.0.0.1", "--delay", "0",
            "--per-ip", "5000",
            "--concurrency", concurrency, "--max-time", $"{Seconds}s")).Succeeded();
        return web.RequestCount;
    }
}
