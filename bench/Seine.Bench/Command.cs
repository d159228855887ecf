using System.Diagnostics;

namespace Seine.Bench;

/// <summary>Runs other programs.</summary>
internal static class Command
{
    /// <summary>The script that installs Debian packages. Benchmarks run from artifacts/bin/Seine.Bench/release.</summary>
    public static string Need { get; } = Path.Combine(AppContext.BaseDirectory, "../../../../scripts/need");

    /// <summary>Runs a program to its end and returns its standard output. Throws if it fails.</summary>
    public static async Task<string> OutputAsync(string program, params string[] arguments)
    {
        using var process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true })!;
        var output = await process.StandardOutput.ReadToEndAsync();
        await process.WaitForExitAsync();
        return process.ExitCode == 0 ? output : throw new InvalidOperationException($"{program} exited {process.ExitCode}.");
    }
}
