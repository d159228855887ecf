using System.Diagnostics;
using Seine.Bench.Crawling;
using Seine.Testing;

namespace Seine.Bench.Watching;

internal sealed class WatchesBenchmark : IBenchmark
{
    private const int Watches = 10_000;
    private const int Pages = 1_000;
    private const int Periods = 2;

    private static readonly TimeSpan Period = TimeSpan.FromSeconds(45);

    public string Name => "watches";

    public string Summary => "Counts the fetches and alerts of 10,000 watches on 1,000 pages that change in every period";

    public async Task<bool> RunAsync(string[] arguments)
    {
        var checks = new Checks();
        using var folder = new TempFolder();
        await using var web = new SimulatedWeb();
        var visits = new int[Pages];
        foreach (var page in Enumerable.Range(0, Pages))
        {
            web.Add($"/{page}", _ => Reply.Html(
                $"<title>Item {page}</title><p>Item {page} has the price <b>{++visits[page]}</b> at the harbour."));
        }

        string[] kinds = ["", "keywords = ['price=3', 'tunnel']", "selector = 'b'", "urgency = 'high'"];
        await File.WriteAllLinesAsync(folder["watches.toml"], Enumerable.Range(0, Watches).Select(i =>
            $"[[watch]]\nurl = '{web.Url($"127.0.0.1/{i % Pages}")}'\nowner = 'owner{i / Pages}'\nperiod = "
            + $"'{Period.TotalSeconds}s'\n{kinds[i / Pages % 4]}"));
        (await SeineProcess.RunAsync("watch", "import", folder["news"], folder["watches.toml"])).Succeeded();

        using var service = new SeineProcess(["watch", "run", folder["news"], "--delay", "0", "--per-host", "16", "--json"]);
        var started = Stopwatch.GetTimestamp();
        while (visits.Min() < Periods && !service.HasExited)
        {
            await Task.Delay(100);
        }

        var cpu = Process.GetProcessById(service.Id).TotalProcessorTime;
        service.Signal("TERM");
        var alerts = (await service.EndAsync()).Json[0].GetProperty("alerts").GetInt64();
        var begun = (int)(Stopwatch.GetElapsedTime(started) / Period) + 1;
        checks.That(
            visits.Max() <= begun,
            $"{visits.Sum():N0} fetches in {begun} periods begun: {visits.Min()} to {visits.Max()} for each page");

        // The three owners with keywords hear of the first look too.
        checks.That(
            alerts == ((visits.Sum() - Pages) * (Watches / Pages)) + (3 * Pages),
            $"they raised {alerts:N0} alerts, one for each watch and change, in {cpu.TotalSeconds:0.0} CPU-seconds");
        return checks.AllHeld;
    }
}
