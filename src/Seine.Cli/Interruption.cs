using System.Runtime.InteropServices;
using Seine.Cli.Output;

namespace Seine.Cli;

/// <summary>The first Ctrl-C or SIGTERM asks the job to finish cleanly. The second ends the process at once.</summary>
internal sealed class Interruption : IDisposable
{
    // The timeout program signals its child and then the whole group, which is one request.
    private static readonly TimeSpan Echo = TimeSpan.FromMilliseconds(50);

    private readonly CancellationTokenSource requested = new();
    private readonly PosixSignalRegistration[] registrations;
    private long firstAt;

    public Interruption() => registrations =
    [
        PosixSignalRegistration.Create(PosixSignal.SIGINT, Receive),
        PosixSignalRegistration.Create(PosixSignal.SIGTERM, Receive),
    ];

    public CancellationToken Token => requested.Token;

    public void Dispose()
    {
        Array.ForEach(registrations, registration => registration.Dispose());
        requested.Dispose();
    }

    private void Receive(PosixSignalContext signal)
    {
        signal.Cancel = true;
        var first = Interlocked.CompareExchange(ref firstAt, TimeProvider.System.GetTimestamp(), 0);
        if (first == 0)
        {
            Messages.Say("Stopping. Press Ctrl-C again to stop at once.");
            _ = requested.CancelAsync();
        }
        else if (TimeProvider.System.GetElapsedTime(first) > Echo)
        {
            Environment.Exit(ExitCode.Interrupted);
        }
    }
}
