using System.Diagnostics;

namespace Seine.Cli.Tests;

/// <summary>The first signal must be enough. <c>bench/run sigterm</c> times that for every command.</summary>
public sealed class TerminationTests
{
    [Theory]
    [InlineData("dedup", false)]
    [InlineData("crawl --seeds", true)]
    public async Task SIGTERM_ends_a_command_whose_input_stalls(string command, bool needsDeadline)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "It has neither mkfifo nor signals.");
        using var folder = new TempFolder();
        using var mkfifo = Process.Start("mkfifo", [folder["pipe"]]);
        await mkfifo.WaitForExitAsync(TestContext.Current.CancellationToken);
        using var seine = new SeineProcess([.. command.Split(' '), folder["pipe"], "-o", folder["out"]]);

        // This returns once the command has the other end.
        await using var writer = await Task
            .Run(() => new FileStream(folder["pipe"], FileMode.Open, FileAccess.Write, FileShare.ReadWrite))
            .WaitAsync(TimeSpan.FromMinutes(2), TestContext.Current.CancellationToken);
        seine.Signal("TERM");
        var result = await seine.EndAsync();

        Assert.Equal((130, needsDeadline), (result.ExitCode, result.Errors.Contains("Still waiting", StringComparison.Ordinal)));
    }
}
