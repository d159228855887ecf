using System.Globalization;
using System.Text;
using Seine.Similarity.Text;

namespace Seine.Similarity.Copies;

/// <summary>Finds where words stand in a text as given, which <see cref="Words"/> forgets as it folds.</summary>
internal static class WordSpans
{
    public static bool Any(string text) => text.EnumerateRunes().Any(StartsWord);

    public static List<Range> Find(string text)
    {
        var spans = new List<Range>(text.Length / 5);
        var (start, end, alone) = (0, 0, false);
        for (int at = 0, length; at < text.Length; at += length)
        {
            Rune.DecodeFromUtf16(text.AsSpan(at), out var rune, out length);
            var inWord = end > start;
            if (StartsWord(rune))
            {
                var standsAlone = !rune.IsAscii && Folding.IsWrittenWithoutSpaces(rune.Value);
                if (inWord && (alone || standsAlone))
                {
                    spans.Add(start..end);
                    inWord = false;
                }

                (start, end, alone) = (inWord ? start : at, at + length, standsAlone);
            }
            else if (inWord && !rune.IsAscii && Folding.IsMark(Rune.GetUnicodeCategory(rune)))
            {
                end = at + length;
            }
            else if (inWord && Rune.GetUnicodeCategory(rune) != UnicodeCategory.Format)
            {
                spans.Add(start..end);
                start = end;
            }
        }

        if (end > start)
        {
            spans.Add(start..end);
        }

        return spans;
    }

    /// <summary>Writes a word in NFKC and lower case, without soft hyphens and the like. A very long one is cut short.</summary>
    public static Span<byte> Fold(ReadOnlySpan<char> word, Span<byte> buffer)
    {
        if (Ascii.IsValid(word))
        {
            Ascii.ToLower(word[..Math.Min(word.Length, buffer.Length)], buffer, out var written);
            return buffer[..written];
        }

        using var parts = new Words(word);
        var length = 0;
        for (var i = 0; i < parts.Count; i++)
        {
            var part = parts[i][..Math.Min(parts[i].Length, buffer.Length - length)];
            part.CopyTo(buffer[length..]);
            length += part.Length;
        }

        return buffer[..length];
    }

    private static bool StartsWord(Rune rune) => Rune.IsLetter(rune) || Rune.IsNumber(rune);
}
