using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace Seine.Testing;

/// <summary>A redis-server of its own, on a free loopback port, with its files in a scratch folder.</summary>
public sealed class RedisServer : IDisposable
{
    private readonly TempFolder folder = new();
    private readonly string[] settings;
    private Process process;

    /// <param name="settings">Gives the server's arguments, from a function that finds free ports.</param>
    /// <param name="sentinel">The lines of a Sentinel's configuration. Null for any other server.</param>
    private RedisServer(Func<Func<string>, string[]> settings, string[]? sentinel)
    {
        Port = FreePort();
        var own = settings(FreePort);
        this.settings =
            ["--port", Port, "--bind", "127.0.0.1", "--dir", folder.Path, "--logfile", "log", "--save", "", .. own];
        if (sentinel is not null)
        {
            File.WriteAllLines(folder["sentinel.conf"], sentinel);
            this.settings = [folder["sentinel.conf"], .. this.settings, "--sentinel"];
        }

        process = Process.Start("redis-server", this.settings);
    }

    public string Port { get; }

    public string Address => $"127.0.0.1:{Port}";

    /// <summary>The CPU time that it has used since it last started.</summary>
    public TimeSpan CpuTime
    {
        get
        {
            process.Refresh();
            return process.TotalProcessorTime;
        }
    }

    public static Task<RedisServer> StartAsync(params string[] settings) => StartAsync(_ => settings);

    public static Task<RedisServer> StartSentinelAsync(params string[] lines) => StartAsync(_ => [], lines);

    public static async Task<RedisServer> StartAsync(Func<Func<string>, string[]> settings, string[]? sentinel = null)
    {
        // Another process may take a port between its being found and the server's start.
        for (var tries = 1; ; tries++)
        {
            var server = new RedisServer(settings, sentinel);
            if (await server.ComesUpAsync())
            {
                return server;
            }

            var log = File.Exists(server.folder["log"]) ? await File.ReadAllTextAsync(server.folder["log"]) : "";
            server.Dispose();
            if (tries == 5)
            {
                throw new InvalidOperationException($"redis-server did not start. {log}");
            }
        }
    }

    /// <summary>Runs redis-cli against it, and returns what that printed.</summary>
    public async Task<string> RunAsync(params string[] arguments)
    {
        var start = new ProcessStartInfo("redis-cli", ["-p", Port, .. arguments])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using var client = Process.Start(start)!;
        return string.Concat(await Task.WhenAll(client.StandardOutput.ReadToEndAsync(), client.StandardError.ReadToEndAsync()))
            .Trim();
    }

    /// <summary>One field of INFO, or of another command that answers in its form.</summary>
    public async Task<string?> InfoAsync(string field, params string[] command) =>
        (await RunAsync(command is [] ? ["info"] : command)).Split('\n', StringSplitOptions.TrimEntries)
        .FirstOrDefault(line => line.StartsWith(field + ":", StringComparison.Ordinal))?[(field.Length + 1)..];

    /// <summary>Lets a replica catch up and then stops its replication. On loopback it is hardly ever behind otherwise.</summary>
    public async Task CutOffFromAsync(RedisServer master)
    {
        var written = long.Parse((await master.InfoAsync("master_repl_offset"))!, null);
        await Eventually.HoldsAsync(async () => long.Parse((await InfoAsync("master_repl_offset"))!, null) >= written);
        await RunAsync("config", "set", "masterauth", "wrong");
        await RunAsync("client", "kill", "type", "master");
    }

    /// <summary>Sends a signal by its name, such as STOP.</summary>
    public void Signal(string name)
    {
        using var kill = Process.Start("sh", ["-c", $"kill -s {name} {process.Id}"]);
        kill.WaitForExit();
    }

    public void Kill()
    {
        process.Kill();
        process.WaitForExit();
    }

    /// <summary>Starts a killed server again, on the same port and files.</summary>
    public async Task RestartAsync()
    {
        process.Dispose();
        process = Process.Start("redis-server", settings);
        _ = await ComesUpAsync() ? 0 : throw new InvalidOperationException("redis-server did not start again.");
    }

    public void Dispose()
    {
        Kill();
        process.Dispose();
        folder.Dispose();
    }

    // From below the range of outgoing connections, which could take the port while the server is down.
    private static string FreePort()
    {
        while (true)
        {
            using var probe = new Socket(SocketType.Stream, ProtocolType.Tcp);
            var port = Random.Shared.Next(10_000, 32_000);
            try
            {
                probe.Bind(new IPEndPoint(IPAddress.Loopback, port));
                return $"{port}";
            }
            catch (SocketException taken) when (taken.SocketErrorCode == SocketError.AddressAlreadyInUse)
            {
            }
        }
    }

    private async Task<bool> ComesUpAsync()
    {
        var started = $"{process.Id}:";
        bool IsReady(string line) => line.StartsWith(started, StringComparison.Ordinal)
            && (line.Contains("Ready to accept") || line.Contains("+monitor"));
        await Eventually.HoldsAsync(
            () => process.HasExited || (File.Exists(folder["log"]) && File.ReadLines(folder["log"]).Any(IsReady)));
        return !process.HasExited;
    }
}
