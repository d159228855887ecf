using Seine.Crawling;

namespace Seine.Cli.Output;

/// <summary>Progress and messages, on standard error. Safe to call from any thread.</summary>
internal static class Messages
{
    private const string EraseLine = "\r\e[K";

    private static readonly Lock Gate = new();
    private static readonly TimeSpan RedrawInterval = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan PlainInterval = TimeSpan.FromSeconds(10);
    private static long lastProgress = TimeProvider.System.GetTimestamp();
    private static bool progressIsShown;

    public static bool IsTerminal { get; } = !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";

    public static void Say(string text = "")
    {
        lock (Gate)
        {
            EndProgress();
            Console.Error.WriteLine(TerminalText.Clean(text));
        }
    }

    public static void Warn(string text) => Say($"warning: {ErrorText.WithFlags(text)}");

    public static void Error(string text) => Say($"error: {ErrorText.WithFlags(text)}");

    /// <summary>A terminal gets one line that is redrawn in place. A pipe gets a plain line now and then.</summary>
    public static void Progress(string text)
    {
        lock (Gate)
        {
            if (TimeProvider.System.GetElapsedTime(lastProgress) < (IsTerminal ? RedrawInterval : PlainInterval))
            {
                return;
            }

            lastProgress = TimeProvider.System.GetTimestamp();
            if (IsTerminal)
            {
                // A line that wrapped could not be erased.
                var width = Console.WindowWidth is > 1 and var columns ? columns - 1 : 79;
                Console.Error.Write(EraseLine + TerminalText.Clean(text[..Math.Min(text.Length, width)]));
                progressIsShown = true;
            }
            else
            {
                Say(text);
            }
        }
    }

    /// <summary>Progress through a job of known size, with a bar in a terminal.</summary>
    public static void Progress(double fraction, string text)
    {
        const int Width = 24;
        var done = Math.Clamp(fraction, 0, 1);
        var bar = new string('█', (int)(done * Width)).PadRight(Width, '░');
        Progress($"{(IsTerminal ? bar + " " : "")}{done * 100:0}%  {text}");
    }

    public static void EndProgress()
    {
        lock (Gate)
        {
            if (progressIsShown)
            {
                Console.Error.Write(EraseLine);
                progressIsShown = false;
            }
        }
    }
}
