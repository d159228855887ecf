using System.Diagnostics;
using Seine.Testing;

namespace Seine.Bench.Web;

/// <summary>A running <c>seine serve</c>.</summary>
internal sealed class Served : IDisposable
{
    private readonly Process process;
    private readonly HttpClient client;

    public Served(string folder)
    {
        var start = new ProcessStartInfo(SeineProcess.ProgramPath, ["serve", folder, "--listen", "0"]);
        start.RedirectStandardOutput = true;
        process = Process.Start(start)!;
        client = new HttpClient { BaseAddress = new Uri(process.StandardOutput.ReadLine()!), Timeout = Timeout.InfiniteTimeSpan };
    }

    public double CpuSeconds
    {
        get
        {
            process.Refresh();
            return process.TotalProcessorTime.TotalSeconds;
        }
    }

    public Task<string> GetAsync(string path) => client.GetStringAsync(new Uri(path, UriKind.Relative));

    public async Task<double> MillisecondsAsync(string path)
    {
        var started = Stopwatch.GetTimestamp();
        await GetAsync(path);
        return Stopwatch.GetElapsedTime(started).TotalMilliseconds;
    }

    public async Task CatchUpAsync()
    {
        while ((await GetAsync("/hosts")).Contains("catching up", StringComparison.Ordinal))
        {
            await Task.Delay(1_000);
        }

        await GetAsync("/api/mirrors");
    }

    public void Dispose()
    {
        process.Kill();
        process.WaitForExit();
        process.Dispose();
        client.Dispose();
    }
}
