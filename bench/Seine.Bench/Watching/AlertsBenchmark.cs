using System.Diagnostics;
using System.Text.Json;
using Seine.Bench.Crawling;
using Seine.Testing;

namespace Seine.Bench.Watching;

internal sealed class AlertsBenchmark : IBenchmark
{
    private const int Pages = 40;
    private const int Rounds = 12;
    private const string Python = "/usr/bin/python3";

    /// <summary>Notes the id of each request whose signature is right, before it answers.</summary>
    private const string Receiver = """
        import hmac, http.server, json, sys
        class Hook(http.server.BaseHTTPRequestHandler):
            def do_POST(self):
                body = self.rfile.read(int(self.headers['Content-Length']))
                if self.headers['Seine-Signature'] == 'sha256=' + hmac.new(b'key', body, 'sha256').hexdigest():
                    with open(sys.argv[2], 'a') as log: log.write(json.loads(body)['id'] + '\n')
                self.send_response(204); self.end_headers()
            def log_message(*_): pass
        http.server.HTTPServer(('127.0.0.1', int(sys.argv[1])), Hook).serve_forever()
        """;

    public string Name => "alerts";

    public string Summary =>
        "Kills the watch service, aiosmtpd and a webhook receiver at random, and checks that every alert arrives";

    public async Task<bool> RunAsync(string[] arguments)
    {
        await Command.OutputAsync(Command.Need, "python3-aiosmtpd");
        var (checks, random, version, smtpPort, hookPort) = (new Checks(), new Random(), 0, FreePort(), FreePort());
        using var folder = new TempFolder();
        await using var web =
            new SimulatedWeb { Fallback = request => Reply.Html($"<p>Page {request.Path} is at version {version}.") };
        var news = folder["news"];
        await File.WriteAllLinesAsync(
            folder["w.toml"],
            Enumerable.Range(0, Pages).Select(i => $"[[watch]]\nurl = '{web.Url($"127.0.0.1/{i}")}'\nperiod = '1s'"));
        await SeineAsync("import", news, folder["w.toml"]);
        await SeineAsync("smtp", news, $"127.0.0.1:{smtpPort}", "--from", "seine@a.test");
        await SeineAsync(
            "notify", news, "--email", "ana@a.test", "--webhook", $"http://127.0.0.1:{hookPort}/", "--key-env", "HOOK_KEY");
        await SeineAsync("run", news, "--all");
        string[][] receivers =
        [
            ["-m", "aiosmtpd", "-n", "-l", $"127.0.0.1:{smtpPort}", "-c", "aiosmtpd.handlers.Mailbox", folder["mail"]],
            ["-c", Receiver, $"{hookPort}", folder["posts"]],
        ];
        Environment.SetEnvironmentVariable("HOOK_KEY", "key");
        for (var round = 1; round <= Rounds + 1; round++)
        {
            var servers = Array.ConvertAll(receivers, command => Process.Start(Python, command));
            try
            {
                version = round;
                await (round <= Rounds ? KillAtRandomAsync(news, web, servers, random) : DrainAsync(news));
            }
            finally
            {
                Array.ForEach(servers, server => server.Kill());
                Array.ForEach(servers, server => server.WaitForExit());
            }
        }

        var alerts = (await SeineAsync("inbox", news, "--json")).Json;
        var ids = Array.ConvertAll(alerts, alert => $"{alert.GetProperty("id")}");
        var posts = await File.ReadAllLinesAsync(folder["posts"]);
        var mail = Directory.GetFiles(folder["mail/new"]).Select(file => File.ReadLines(file)
            .First(line => line.StartsWith("Message-Id", StringComparison.OrdinalIgnoreCase)).Split('<', '@')[1]).ToList();
        checks.That(
            alerts.GroupBy(alert => $"{alert.GetProperty("url")}").Count(IsUnbrokenChain) == Pages,
            $"after {Rounds} kills of each side, the {ids.Length} alerts lead each page from its first version to its last, "
            + "with no gap or repeat");
        checks.That(posts.ToHashSet()
            .SetEquals(ids), $"all came to the webhook, signed, with {posts.Length - ids.Length} repeats under the same id");
        checks.That(
            mail.ToHashSet().SetEquals(ids), $"all came by mail, with {mail.Count - ids.Length} repeats under the same id");
        return checks.AllHeld;
    }

    private static async Task KillAtRandomAsync(string news, SimulatedWeb web, Process[] servers, Random random)
    {
        var requests = web.RequestCount;
        using var service = new SeineProcess(["watch", "run", news]);
        SpinWait.SpinUntil(() => web.RequestCount > requests || service.HasExited);
        foreach (var kill in servers.Select(server => (Action)server.Kill).Append(service.Kill).OrderBy(_ => random.Next()))
        {
            await Task.Delay(random.Next(900));
            kill();
        }
    }

    private static async Task DrainAsync(string news)
    {
        var left = 1;
        for (var run = 0; run < 5 && left > 0; run++)
        {
            left = (await SeineAsync("run", news, "--all", "--json")).Json[0].GetProperty("undelivered").GetInt32();
        }
    }

    private static bool IsUnbrokenChain(IEnumerable<JsonElement> newestFirst)
    {
        string[] Words(string kind) => [.. newestFirst.SelectMany(alert => alert.GetProperty("diff").EnumerateArray())
            .Where(part => $"{part.GetProperty("kind")}" == kind).Select(part => $"{part.GetProperty("text")}")];
        return Words("added").Append("0").SequenceEqual(Words("removed").Prepend($"{Rounds + 1}"));
    }

    private static async Task<SeineResult> SeineAsync(params string[] arguments) =>
        (await SeineProcess.RunAsync(["watch", .. arguments])).Succeeded();

    private static int FreePort()
    {
        using var probe = new LoopbackServer((_, _, _) => Task.CompletedTask);
        return probe.Port;
    }
}
