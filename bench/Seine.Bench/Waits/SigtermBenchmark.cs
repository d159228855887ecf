using System.Diagnostics;
using Seine.Bench.Crawling;
using Seine.Catalog;
using Seine.Cli;
using Seine.Storage;
using Seine.Testing;

namespace Seine.Bench.Waits;

/// <summary>
/// <c>sigterm [WORD]</c> runs every command, or those with that word, with all that is outside it frozen: its input never comes,
/// its outputs are full pipes, and every server accepts and says nothing. Once the command is stuck, it gets SIGTERM.
/// </summary>
internal sealed class SigtermBenchmark : IBenchmark
{
    private const int PipeCapacity = 1 << 16;

    /// <summary>With <c>LOCKED</c> in front, another connection is writing to the folder's databases.</summary>
    private static readonly string[] Cases =
    [
        "demo", "crawl SILENT -o new", "crawl --seeds - -o new", "crawl PAGE -o new --render --browser ./browser",
        "crawl PAGE -o new --redis REDIS --name a", "status --redis REDIS --name a", "repair c --redis REDIS --name a",
        "status c", "export c", "export c -o out", "search c net", "explain c PAGE", "verify c", "dupes c", "similar c -",
        "dedup - -o kept", "dedup a.txt --groups -", "copies register r.db -", "copies check r.db -", "copies list r.db",
        "copies remove r.db a.txt", "recrawl c --continuous", "changes c", "diff c PAGE --list",
        "budget --pages 1000 --current 0.9",
        "prune c", "watch add c SILENT", "watch edit c 1 --period 1d", "watch remove c 1", "watch list c", "watch export c",
        "watch import c in", "watch preview c SILENT", "watch run c", "watch inbox c --atom", "watch notify c",
        "watch smtp c smtp://REDIS --from a@a.test", "survey SILENT -o new", "sites c", "pause c", "resume c", "add c SILENT",
        "exclude c a", "parked c --requeue", "delete c --yes", "merge c -o new", "serve c --listen 127.0.0.1:0", "user add c ana",
        "user list c", "user password c ben", "user remove c ben", "user token c ben", "completion bash",
        "LOCKED pause c", "LOCKED recrawl c --all", "LOCKED prune c", "LOCKED watch add c PAGE",
    ];

    public string Name => "sigterm";

    public string Summary => "How long each command takes to end after SIGTERM, when all that it waits for is frozen";

    public async Task<bool> RunAsync(string[] arguments)
    {
        using var template = new TempFolder();
        using var web = new SimulatedWeb().Add("/", "<title>Nets</title><p>A net hangs upright.");
        using var silent = new LoopbackServer((_, _, stopping) => Task.Delay(Timeout.Infinite, stopping));
        var page = web.Url("127.0.0.1/");
        await File.WriteAllTextAsync(template["a.txt"], string.Join(" ", Enumerable.Range(0, 200).Select(n => $"net{n}")));
        await File.WriteAllTextAsync(template["browser"], "#!/bin/sh\nexec cat in\n");
        await Command.OutputAsync("chmod", "+x", template["browser"]);
        (await SeineProcess.RunAsync("crawl", page, "-o", template["c"])).Succeeded();
        (await SeineProcess.RunAsync("watch", "add", template["c"], page)).Succeeded();
        (await SeineProcess.RunAsync("copies", "register", template["r.db"], template["a.txt"])).Succeeded();
        using var adding = new SeineProcess(["user", "add", template["c"], "ben"], "a long enough password\n");
        (await adding.EndAsync()).Succeeded();

        var checks = new Checks();
        checks.None(
            Leaves(CommandTree.Build(), "")
                .Where(name => !Cases.Any(line => $"{line} ".StartsWith(name, StringComparison.Ordinal))),
            "every command has a case");
        var chosen = Cases.Where(line => line.Contains(arguments.FirstOrDefault(""), StringComparison.Ordinal));
        await Parallel.ForEachAsync(chosen, new ParallelOptions { MaxDegreeOfParallelism = 8 }, async (line, _) =>
        {
            var (seconds, code) = await StopAsync(template, line
                .Replace("PAGE", page).Replace("SILENT", "http://REDIS/").Replace("REDIS", $"127.0.0.1:{silent.Port}"));
            lock (checks)
            {
                // 143 would mean that the signal came before the command had begun.
                checks.That(seconds < 10 && code != 143, $"{seconds,4:F1} s  exit {code,-3}  {line}");
            }
        });
        return checks.AllHeld;
    }

    private static IEnumerable<string> Leaves(System.CommandLine.Command command, string name) => command.Subcommands.Count == 0
        ? [name]
        : command.Subcommands.SelectMany(child => Leaves(child, $"{name}{child.Name} "));

    /// <summary>The time is not a number if the command ended without waiting for anything.</summary>
    private static async Task<(double Seconds, int Code)> StopAsync(TempFolder template, string line)
    {
        using var folder = new TempFolder();
        await Command.OutputAsync("cp", "-r", $"{template.Path}/.", folder.Path);
        await Command.OutputAsync("mkfifo", folder["in"], folder["out"]);
        await using var input = new FileStream(folder["in"], FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite, 0);
        await using var output = new FileStream(folder["out"], FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite, 0);
        await output.WriteAsync(new byte[PipeCapacity]);
        var isLocked = line.StartsWith("LOCKED", StringComparison.Ordinal);
        using var catalog = isLocked ? Database.OpenToWrite(folder["c/crawl.db"], FeatureList.Schema.Catalog) : null;
        using var control = isLocked ? Database.OpenToWrite(folder["c/control.db"], FeatureList.Schema.Control) : null;
        catalog?.Script("BEGIN IMMEDIATE");
        control?.Script("BEGIN IMMEDIATE");

        // With its messages stuck too, a command would not get as far as the server, the browser or the lock.
        var errors = isLocked || line.StartsWith("crawl", StringComparison.Ordinal) ? "errors" : "out";
        var script = $"exec \"$0\" {line.Replace("LOCKED ", "")} <in >out 2>{errors}";
        using var seine = Process.Start(
            new ProcessStartInfo("sh", ["-c", script, SeineProcess.ProgramPath]) { WorkingDirectory = folder.Path })!;
        try
        {
            await UntilIdleAsync(seine);
            if (seine.HasExited)
            {
                return (double.NaN, seine.ExitCode);
            }

            await Command.OutputAsync("sh", "-c", $"kill -s TERM {seine.Id}");
            var clock = Stopwatch.StartNew();
            await Task.WhenAny(seine.WaitForExitAsync(), Task.Delay(TimeSpan.FromSeconds(30)));
            return (clock.Elapsed.TotalSeconds, seine.HasExited ? seine.ExitCode : -1);
        }
        finally
        {
            seine.Kill(entireProcessTree: true);
            await seine.WaitForExitAsync();
        }
    }

    /// <summary>Until it has started, and then spends next to no CPU time and has no thread that is waiting for some.</summary>
    private static async Task UntilIdleAsync(Process process)
    {
        try
        {
            for (var (calm, before) = (0, TimeSpan.Zero); calm < 4 && !process.HasExited; before = process.TotalProcessorTime)
            {
                await Task.Delay(250);
                process.Refresh();
                var isRunning = process.Threads.Cast<ProcessThread>()
                    .Any(thread => thread.ThreadState == System.Diagnostics.ThreadState.Running);
                calm = isRunning || process.TotalProcessorTime - before > TimeSpan.FromMilliseconds(20) ? 0 : calm + 1;
            }
        }
        catch (Exception error) when (error is InvalidOperationException or System.ComponentModel.Win32Exception)
        {
            await process.WaitForExitAsync();
        }
    }
}
