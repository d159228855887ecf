using System.Runtime.InteropServices;
using Seine.Cli.Output;

namespace Seine.Cli;

/// <summary>The first Ctrl-C or SIGTERM asks the job to finish cleanly. The second ends the process at once.</summary>
internal sealed class Interruption : IDisposable
{
    private readonly CancellationTokenSource requested = new();
    private readonly PosixSignalRegistration[] registrations;
    private int signals;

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
        if (Interlocked.Increment(ref signals) > 1)
        {
            Environment.Exit(ExitCode.Interrupted);
        }

        Messages.Say("Stopping. Press Ctrl-C again to stop at once.");
        _ = requested.CancelAsync();
    }
}
