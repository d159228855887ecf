using System.Diagnostics;
using System.Globalization;
using System.Net;
using System.Net.Sockets;
using Seine.Bench.Crawling;
using Seine.Testing;

namespace Seine.Bench.Waits;

/// <summary>
/// <c>dns [DEAD] [ROUNDS] [PROGRAM]</c>. It runs with a network and a resolv.conf of its own. There dnsmasq knows the healthy
/// names, and forwards the dead ones to a socket that never answers.
/// </summary>
internal sealed class DnsBenchmark : IBenchmark
{
    private const string Inside = "SEINE_BENCH_OWN_NETWORK";
    private const int Hosts = 40;
    private const int PagesEach = 40;

    private static readonly TimeSpan Latency = TimeSpan.FromMilliseconds(200);

    public string Name => "dns";

    public string Summary => "How long healthy hosts take with 2,000 names among the seeds that dnsmasq never answers";

    public async Task<bool> RunAsync(string[] arguments)
    {
        if (Environment.GetEnvironmentVariable(Inside) is null)
        {
            await Command.OutputAsync(Command.Need, "dnsmasq-base", "iproute2");
            string[] again = ["--map-root-user", "--net", "--mount", Environment.ProcessPath!, Name, .. arguments];
            using var self = Process.Start(new ProcessStartInfo("unshare", again) { Environment = { [Inside] = "1" } })!;
            await self.WaitForExitAsync();
            return self.ExitCode == 0;
        }

        var dead = int.Parse(arguments.FirstOrDefault("2000"), CultureInfo.InvariantCulture);
        var rounds = int.Parse(arguments.ElementAtOrDefault(1) ?? "3", CultureInfo.InvariantCulture);
        var program = arguments.ElementAtOrDefault(2) ?? SeineProcess.ProgramPath;
        using var folder = new TempFolder();
        await File.WriteAllTextAsync(folder["resolv.conf"], "nameserver 127.0.0.1\n");
        await Command.OutputAsync("ip", "link", "set", "lo", "up");
        await Command.OutputAsync("mount", "--bind", folder["resolv.conf"], "/etc/resolv.conf");
        List<double> ratios = [];
        for (var round = 0; round < rounds; round++)
        {
            var (alone, among) = (await CrawlAsync(program, 0), await CrawlAsync(program, dead));
            ratios.Add(among / alone);
        }

        var (checks, median) = (new Checks(), ratios.Order().ElementAt(rounds / 2));
        checks.That(median <= 1.2, $"the healthy hosts took {median:F2} times as long, the median of {rounds}");
        return checks.AllHeld;
    }

    private static async Task<double> CrawlAsync(string program, int dead)
    {
        using var folder = new TempFolder();
        using var silent = new UdpClient(new IPEndPoint(IPAddress.Loopback, 0));
        using var web = new SimulatedWeb(Hosts) { Fallback = PageOf };
        string[] flags =
        [
            "--no-daemon", "--conf-file=/dev/null", "--no-resolv", "--no-hosts", "--bind-interfaces",
            "--listen-address=127.0.0.1",
            "--log-facility=-", "--local=/live.test/", "--local-ttl=300", "--dns-forward-max=10000",
            $"--server=/dead.test/127.0.0.1#{((IPEndPoint)silent.Client.LocalEndPoint!).Port}",
            .. Enumerable.Range(1, Hosts).Select(n => $"--host-record=h{n}.live.test,127.0.0.{n}"),
        ];
        using var dnsmasq = Process.Start(new ProcessStartInfo("dnsmasq", flags) { RedirectStandardError = true })!;
        try
        {
            if (await dnsmasq.StandardError.ReadLineAsync() is var greeting && greeting?.Contains("started") != true)
            {
                throw new InvalidOperationException($"dnsmasq did not start. {greeting}");
            }

            _ = dnsmasq.StandardError.ReadToEndAsync();
            string[] seeds =
            [
                .. Enumerable.Range(1, Hosts).Select(n => web.Url($"h{n}.live.test/0")),
                .. Enumerable.Range(1, dead).Select(n => web.Url($"h{n}.dead.test/")),
            ];
            new Random(1).Shuffle(seeds);
            await File.WriteAllLinesAsync(folder["seeds"], seeds);
            var clock = Stopwatch.StartNew();
            using var seine = new SeineProcess(
                ["crawl", "--seeds", folder["seeds"], "-o", folder["crawl"], "--scope", "host"],
                adjust: start => start.FileName = program);
            using var process = Process.GetProcessById(seine.Id);
            var threads = 0;
            while (web.Requests.Count(request => request.Path == $"/{PagesEach - 1}") < Hosts)
            {
                await Task.Delay(100);
                process.Refresh();
                threads = seine.HasExited
                    ? throw new InvalidOperationException($"Pages are missing: {(await seine.EndAsync()).Errors}")
                    : Math.Max(threads, process.Threads.Count);
            }

            Console.WriteLine(
                $"{dead,5} dead names: {Hosts * PagesEach} pages in {clock.Elapsed.TotalSeconds:F1} s, {threads} threads");
            return clock.Elapsed.TotalSeconds;
        }
        finally
        {
            dnsmasq.Kill();
            await dnsmasq.WaitForExitAsync();
        }
    }

    private static Reply PageOf(ServedRequest request) => int.TryParse(request.Path.AsSpan(1), out var page) && page < PagesEach
        ? Reply.Html($"<p>{Guid.NewGuid()} <a href=/{(page + 1) % PagesEach}>Next</a>") with { Latency = Latency }
        : Reply.NotFound;
}
