using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace Seine.Charsets;

/// <summary>Guesses the charset of bytes that declare none.</summary>
internal static class CharsetDetector
{
    private const int SampleSize = 8 * 1024;
    private const float LeastConfidence = 0.3f;

    public static Charset Detect(ReadOnlySpan<byte> bytes)
    {
        if (UnmarkedUtf16(bytes) is { } utf16)
        {
            return utf16;
        }

        if (Ascii.IsValid(bytes))
        {
            var shiftsToKanji = bytes.IndexOf("\e$B"u8) >= 0;
            return shiftsToKanji ? Charset.FromLabel(CharsetLabels.Iso2022Japanese)! : Charset.Windows1252;
        }

        if (Utf8.IsValid(bytes))
        {
            return Charset.Utf8;
        }

        var sample = Sample(bytes);
        return IsMostlyUtf8(sample) ? Charset.Utf8 : ByLetterFrequencies(sample) ?? Charset.Windows1252;
    }

    /// <summary>Markup and Latin letters leave a zero in every other byte of UTF-16.</summary>
    public static Charset? UnmarkedUtf16(ReadOnlySpan<byte> bytes)
    {
        var start = bytes[..Math.Min(bytes.Length, 512)];
        if (!start.Contains((byte)0))
        {
            return null;
        }

        Span<int> zeros = [0, 0];
        for (var i = 0; i < start.Length; i++)
        {
            zeros[i % 2] += start[i] == 0 ? 1 : 0;
        }

        return Math.Max(zeros[0], zeros[1]) * 4 < start.Length ? null
            : zeros[1] > zeros[0] * 8 ? Charset.Utf16LittleEndian
            : zeros[0] > zeros[1] * 8 ? Charset.Utf16BigEndian
            : null;
    }

    /// <summary>The stretches of text around bytes that are not ASCII: markup and scripts would drown them.</summary>
    private static byte[] Sample(ReadOnlySpan<byte> bytes)
    {
        const int Margin = 64;
        var sample = new ArrayBufferWriter<byte>(SampleSize);
        while (sample.WrittenCount < SampleSize && bytes.IndexOfAnyExceptInRange((byte)0, (byte)0x7F) is >= 0 and var at)
        {
            var earliest = Math.Max(0, at - Margin);
            bytes = bytes[(earliest + bytes[earliest..at].LastIndexOfAny("<>\"\n"u8) + 1)..];
            var end = bytes.IndexOfAny("<>\"\n"u8);
            var length = Math.Min(end < 0 ? bytes.Length : end, SampleSize);
            sample.Write(bytes[..length]);
            sample.Write(" "u8);
            bytes = bytes[length..];
        }

        return sample.WrittenSpan.ToArray();
    }

    /// <summary>A stray byte or a cut character does not make UTF-8 something else.</summary>
    private static bool IsMostlyUtf8(ReadOnlySpan<byte> sample)
    {
        int good = 0, bad = 0;
        while (!sample.IsEmpty)
        {
            var isGood = Rune.DecodeFromUtf8(sample, out _, out var length) == OperationStatus.Done;
            good += isGood && length > 1 ? 1 : 0;
            bad += isGood ? 0 : 1;
            sample = sample[length..];
        }

        return good > bad * 3;
    }

    private static Charset? ByLetterFrequencies(byte[] sample)
    {
        const int FewLetters = 6;
        var guesses = Guesses(sample);

        // The probers for Chinese and Korean say nothing until they have seen some dozens of characters.
        var repeated = Enumerable.Repeat(sample, 16).SelectMany(copy => copy).Take(SampleSize);
        guesses = guesses.Count > 0 ? guesses : Guesses([.. repeated]);

        // An accent or two fit many Latin charsets, and windows-1252 is by far the commonest.
        var isDoubtful = sample.Count(next => next > 0x7F) < FewLetters && guesses.Contains(Charset.Windows1252);
        return isDoubtful ? Charset.Windows1252 : guesses.FirstOrDefault();
    }

    private static List<Charset> Guesses(byte[] sample) =>
    [
        .. (UtfUnknown.CharsetDetector.DetectFromBytes(sample).Details ?? [])
            .Where(guess => guess.Confidence >= LeastConfidence)
            .Select(guess => Charset.FromLabel(guess.EncodingName))
            .OfType<Charset>()
            .Where(charset => !charset.IsUtf16),
    ];
}
