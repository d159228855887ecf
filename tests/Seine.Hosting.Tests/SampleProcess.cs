using System.Collections.Concurrent;
using System.Diagnostics;

namespace Seine.Hosting.Tests;

/// <summary>A running sample, whose output can be read while it runs. Disposing it kills it.</summary>
internal sealed class SampleProcess : IDisposable
{
    private readonly ConcurrentQueue<string> lines = [];
    private readonly ConcurrentQueue<string> errors = [];
    private readonly Process process;

    /// <param name="blocksOutput">Its output is a full pipe that nobody reads, so it hangs at its first line.</param>
    public SampleProcess(string name, string[] arguments, Action<ProcessStartInfo>? adjust = null, bool blocksOutput = false)
    {
        var configuration = new DirectoryInfo(AppContext.BaseDirectory).Name;
        var program = Path.Combine(Repository.Root, "artifacts", "bin", name, configuration, name);

        // A pipe holds 16 pages of memory.
        var script = $"printf %{(blocksOutput ? 16 * Environment.SystemPageSize : 0)}s ''; exec \"$0\" \"$@\"";
        process = new() { StartInfo = new("bash", ["-c", script, program, .. arguments]) };
        process.StartInfo.RedirectStandardOutput = process.StartInfo.RedirectStandardError = true;
        adjust?.Invoke(process.StartInfo);
        process.OutputDataReceived += (_, line) => Keep(lines, line.Data);
        process.ErrorDataReceived += (_, line) => Keep(errors, line.Data);
        process.Start();
        process.BeginErrorReadLine();
        if (!blocksOutput)
        {
            process.BeginOutputReadLine();
        }
    }

    public int Id => process.Id;

    public string[] Lines => [.. lines];

    private string Errors => string.Join('\n', errors);

    public static async Task<SeineResult> RunAsync(string name, params string[] arguments)
    {
        using var sample = new SampleProcess(name, arguments);
        return await sample.EndAsync();
    }

    /// <summary>Fails at once if the sample ends first.</summary>
    public Task UntilAsync(Func<bool> condition) => Eventually.HoldsAsync(() => process.HasExited
        ? throw new InvalidOperationException($"It has ended with {process.ExitCode}: {Errors}")
        : condition());

    public async Task<SeineResult> EndAsync()
    {
        await process.WaitForExitAsync().WaitAsync(TimeSpan.FromMinutes(5));
        return new(process.ExitCode, string.Join('\n', lines), Errors);
    }

    /// <summary>Sends SIGKILL, and fails unless that is what ended it.</summary>
    public async Task KillAsync()
    {
        process.Kill();
        Assert.Equal(128 + 9, (await EndAsync()).ExitCode);
    }

    /// <summary>Sends SIGTERM, as a service manager does.</summary>
    public async Task<SeineResult> TerminateAsync()
    {
        using var kill = Process.Start("sh", ["-c", $"kill -s TERM {Id}"]);
        return await EndAsync();
    }

    public void Dispose()
    {
        process.Kill();
        process.WaitForExit();
        process.Dispose();
    }

    private static void Keep(ConcurrentQueue<string> kept, string? line)
    {
        if (line is not null)
        {
            kept.Enqueue(line);
        }
    }
}
