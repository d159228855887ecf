using System.Diagnostics;
using System.Globalization;
using Seine.Testing;

namespace Seine.Bench.Crawling;

/// <summary>What one run of a program cost, from its start to its exit, as GNU time reports it.</summary>
internal sealed record Usage(double CpuSeconds, double WallSeconds, double PeakMebibytes)
{
    /// <summary>What wget and wget2 exit with when some link is dead.</summary>
    private const int SomePagesMissing = 8;

    public static async Task<Usage> OfAsync(TempFolder workingFolder, params string[] command)
    {
        await Command.OutputAsync(Command.Need, "time");
        var start = new ProcessStartInfo("/usr/bin/time", ["--quiet", "-f", "%U %S %e %M", "-o", "usage", .. command])
        {
            WorkingDirectory = workingFolder.Path,
            RedirectStandardError = true,
        };
        using var process = Process.Start(start)!;
        var errors = await process.StandardError.ReadToEndAsync();
        await process.WaitForExitAsync();
        if (process.ExitCode is not (0 or SomePagesMissing))
        {
            throw new InvalidOperationException($"{command[0]} exited {process.ExitCode}: {errors}");
        }

        var words = (await File.ReadAllTextAsync(workingFolder["usage"])).Split(' ');
        var figures = Array.ConvertAll(words, word => double.Parse(word, CultureInfo.InvariantCulture));
        return new Usage(figures[0] + figures[1], figures[2], figures[3] / 1024);
    }
}
