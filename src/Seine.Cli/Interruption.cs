using System.Runtime.InteropServices;
using Seine.Cli.Output;

namespace Seine.Cli;

/// <summary>
/// The first Ctrl-C or SIGTERM asks the job to finish cleanly. The second ends the process at once, and so does a deadline after
/// SIGTERM, whose sender will not ask again. Either is as safe as a kill.
/// </summary>
internal sealed class Interruption : IDisposable
{
    // The timeout program signals its child and then the whole group, which is one request.
    private static readonly TimeSpan Echo = TimeSpan.FromMilliseconds(50);

    // Docker kills after 10 seconds.
    private static readonly TimeSpan Deadline = TimeSpan.FromSeconds(8);
    private static readonly TimeSpan LongestMessage = TimeSpan.FromMilliseconds(200);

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

    /// <summary>Not on the pool, all of whose threads may be stuck.</summary>
    private static Thread Start(ThreadStart work)
    {
        var thread = new Thread(work) { IsBackground = true };
        thread.Start();
        return thread;
    }

    /// <summary>Standard error may be the very thing that is stuck.</summary>
    private static void Say(string text) => Start(() => Messages.Say(text)).Join(LongestMessage);

    private static void ExitAtDeadline()
    {
        Thread.Sleep(Deadline);
        Say($"Still waiting after {Deadline.TotalSeconds} seconds, so stopping at once. What was committed is kept.");
        Environment.Exit(ExitCode.Interrupted);
    }

    private void Receive(PosixSignalContext signal)
    {
        signal.Cancel = true;
        if (signal.Signal == PosixSignal.SIGTERM)
        {
            Start(ExitAtDeadline);
        }

        var first = Interlocked.CompareExchange(ref firstAt, TimeProvider.System.GetTimestamp(), 0);
        if (first == 0)
        {
            Say("Stopping. Press Ctrl-C again to stop at once.");
            Cancel();
        }
        else if (TimeProvider.System.GetElapsedTime(first) > Echo)
        {
            Environment.Exit(ExitCode.Interrupted);
        }
    }

    private void Cancel()
    {
        try
        {
            _ = requested.CancelAsync();
        }
        catch (ObjectDisposedException)
        {
            // The command ended by itself meanwhile.
        }
    }
}
