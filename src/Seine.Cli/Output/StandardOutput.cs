using System.Text;
using System.Text.Json;
using Microsoft.Win32.SafeHandles;
using Seine.Storage;

namespace Seine.Cli.Output;

/// <summary>Where data goes: buffered, and UTF-8 whatever the locale. It is flushed when the command ends.</summary>
internal static class StandardOutput
{
    private const int BrokenPipe = 32;

    public static Stream Stream => field ??= Open();

    /// <summary>Once this is cancelled, a reader that has stalled is given up. It is set before the first write.</summary>
    public static CancellationToken Interrupted { private get; set; }

    public static bool IsTerminal => !Console.IsOutputRedirected;

    /// <summary>Writes a line for a person to read. Control characters from a page cannot drive the terminal.</summary>
    public static void Line(string text = "")
    {
        Stream.Write(Encoding.UTF8.GetBytes(TerminalText.Clean(text) + "\n"));
        if (IsTerminal)
        {
            Flush();
        }
    }

    public static void Json(Action<Utf8JsonWriter> writeProperties)
    {
        using var lines = new JsonLinesWriter(Stream);
        lines.Write(writeProperties);
    }

    public static void Flush() => Stream.Flush();

    /// <summary>The reader has seen enough, as <c>head</c> does.</summary>
    public static bool IsClosedPipe(IOException error) => error.HResult == BrokenPipe;

    // The console's stream hides a closed pipe, so a long export would run on for nobody.
    private static Stream Open()
    {
        if (!OperatingSystem.IsWindows() && !IsTerminal)
        {
            var direct = new FileStream(new SafeFileHandle(1, ownsHandle: false), FileAccess.Write, bufferSize: 0);
            if (!direct.CanSeek)
            {
                return new PipeOutput(direct, Interrupted);
            }
        }

        return new BufferedStream(Console.OpenStandardOutput(), 1 << 16);
    }
}
