using System.Buffers;
using System.Text;
using System.Text.Unicode;
using Seine.Charsets;
using Seine.Warc;

namespace Seine.Inputs;

/// <summary>Text as people save it: gzipped or not, in any encoding, with any line endings. It is read as UTF-8.</summary>
internal sealed class TextFile : IDisposable
{
    /// <summary>The longest line, row or document.</summary>
    public const int MaxRecordLength = 128 * 1024 * 1024;

    private const int SampleLength = 64 * 1024;

    private static readonly SearchValues<byte> Controls =
        SearchValues.Create([0, 1, 2, 3, 4, 5, 6, 14, 15, 16, 17, 18, 19, 20, 21]);

    private readonly UnpackedStream unpacked;
    private readonly Utf8Stream utf8;
    private readonly ByteWindow window;
    private long? firstStrayLine;

    /// <summary>Reads from a stream, which stays open.</summary>
    public TextFile(Stream file, Charset? charset = null)
    {
        unpacked = new(file);
        utf8 = new(unpacked, charset);
        window = new(utf8, SampleLength);
    }

    /// <summary>What bytes count as empty: white space, and the end-of-file mark of DOS.</summary>
    public static ReadOnlySpan<byte> Blank => " \t\r\n\u001A"u8;

    public static string TooLong => $"This is longer than {MaxRecordLength >> 20} MiB, the limit for one record.";

    public bool HasByteOrderMark => utf8.HasByteOrderMark;

    /// <summary>The number of the next line, from 1.</summary>
    public long Line { get; private set; } = 1;

    /// <summary>The next 64 KiB or so, which stay unread.</summary>
    public ReadOnlySpan<byte> Sample => window.Peek(SampleLength);

    public bool IsBinary => LooksBinary(Sample);

    /// <summary>What is buffered and unread. It stays valid until more is buffered.</summary>
    public ReadOnlyMemory<byte> Buffered => window.Memory;

    /// <summary>The file ended at damage, so its last line may be a part of one.</summary>
    public bool IsCutShort => unpacked.Damage is not null;

    /// <summary>Text holds a stray control character at most. Compressed data has about one in ten bytes.</summary>
    public static bool LooksBinary(ReadOnlySpan<byte> bytes) => bytes.CountAny(Controls) > 2 + (bytes.Length / 100);

    /// <summary>Opens a file, or standard input for <c>-</c>.</summary>
    /// <exception cref="InputException">It cannot be opened.</exception>
    public static Stream Open(string path)
    {
        try
        {
            return path == "-"
                ? Console.OpenStandardInput()
                : new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, 0);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            var reason = Directory.Exists(path) ? "it is a folder, and a file is needed here."
                : error is FileNotFoundException or DirectoryNotFoundException or ArgumentException ? "there is no such file."
                : error is UnauthorizedAccessException ? "permission is denied."
                : error.Message;
            throw new InputException(InputProblem.Printable($"Cannot read '{path}': {reason}"), error);
        }
    }

    /// <summary>The whole text of a file, with its own line endings.</summary>
    /// <exception cref="InputException">It cannot be read, is damaged or is too long.</exception>
    public static string ReadAllText(string path)
    {
        using var file = Open(path);
        using var text = new TextFile(file);
        return text.ReadToEnd() is { } all && !text.IsCutShort
            ? Encoding.UTF8.GetString(all.Span)
            : throw new InputException($"{path}: {text.unpacked.Damage ?? TooLong}");
    }

    /// <summary>The bytes themselves if they are valid UTF-8, or else a copy with U+FFFD for those that are not.</summary>
    public static ReadOnlyMemory<byte> Mend(ReadOnlyMemory<byte> text) =>
        Utf8.IsValid(text.Span) ? text : Encoding.UTF8.GetBytes(Encoding.UTF8.GetString(text.Span));

    /// <summary>All that is left, or null if that is past the limit.</summary>
    public ReadOnlyMemory<byte>? ReadToEnd() =>
        window.Peek(MaxRecordLength + 1).Length > MaxRecordLength ? default(ReadOnlyMemory<byte>?) : Checked(Buffered, 0);

    /// <summary>Doubles what is buffered, and returns false if the file or the limit allows no more.</summary>
    public bool BufferMore()
    {
        var length = Buffered.Length;
        return length <= MaxRecordLength && window.Peek(Math.Min(2 * length, MaxRecordLength) + 1).Length > length;
    }

    /// <summary>Takes buffered bytes that make up whole lines.</summary>
    public ReadOnlyMemory<byte> Take(int length)
    {
        var taken = Checked(Buffered[..length], Line);
        Line += taken.Span.Count((byte)'\n') + taken.Span.Count((byte)'\r') - taken.Span.Count("\r\n"u8);
        window.Advance(length);
        return taken;
    }

    /// <summary>
    /// Reads a line with its ending, valid until the next read. One past the limit is skipped and comes back empty.
    /// </summary>
    public bool ReadLine(out ReadOnlyMemory<byte> line)
    {
        var tooLong = false;
        int end;
        while ((end = Buffered.Span.IndexOfAny("\r\n"u8)) < 0)
        {
            if (Buffered.Length > MaxRecordLength)
            {
                tooLong = true;
                window.Advance(Buffered.Length);
            }
            else if (!BufferMore())
            {
                break;
            }
        }

        var length = end < 0 ? Buffered.Length : end + (window.Peek(end + 2)[end..].StartsWith("\r\n"u8) ? 2 : 1);
        line = tooLong ? default : Checked(Buffered[..length], Line);
        window.Advance(length);
        var found = tooLong || end >= 0 || (length > 0 && !IsCutShort);
        Line += found ? 1 : 0;
        return found;
    }

    /// <summary>Tells what reading has shown about the file as a whole: a guessed code page, stray bytes, damage.</summary>
    public void ReportFindings(string path, Action<InputProblem> report)
    {
        if (utf8.Guess is { } guess)
        {
            var message = $"This is not UTF-8, and was read as {guess.Name}. If that is wrong, save it as UTF-8.";
            report(new(path, 0, message) { IsWarning = true });
        }

        if (firstStrayLine is { } line)
        {
            report(new(path, line, "Bytes that are not UTF-8 were read as U+FFFD.") { IsWarning = true });
        }

        if (unpacked.Damage is { } damage)
        {
            report(new(path, Line, damage));
        }
    }

    public void Dispose()
    {
        utf8.Dispose();
        unpacked.Dispose();
    }

    private ReadOnlyMemory<byte> Checked(ReadOnlyMemory<byte> text, long line)
    {
        firstStrayLine ??= Utf8.IsValid(text.Span) ? null : line;
        return text;
    }
}
