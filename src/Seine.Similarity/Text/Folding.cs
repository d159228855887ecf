using System.Buffers;
using System.Globalization;
using System.Text;

namespace Seine.Similarity.Text;

/// <summary>
/// Writes text as UTF-8 in which everything beyond ASCII is in NFKC and lower case, and is a space unless it belongs to a word.
/// ASCII is copied as it stands, because <see cref="Words"/> folds it many bytes at a time.
/// </summary>
internal static class Folding
{
    private const int CodePoint = 0x1FFFFF;
    private const int StandsAlone = 1 << 21;
    private const int NeedsContext = 1 << 22;

    // What each UTF-16 unit folds to, filled in as it is met. Threads that race write the same value.
    private static readonly int[] Folded = new int[char.MaxValue + 1];

    /// <summary>Returns a pooled buffer with at least <paramref name="padding"/> bytes to spare after the text.</summary>
    public static byte[] Rent(ReadOnlySpan<char> text, int padding, out int length)
    {
        // The longest a unit gets is three bytes between two spaces.
        var buffer = ArrayPool<byte>.Shared.Rent(checked((text.Length * 5) + padding));
        if (TryFold(text, buffer, normalized: false, out length))
        {
            return buffer;
        }

        ArrayPool<byte>.Shared.Return(buffer);
        var normal = Normalize(text);
        buffer = ArrayPool<byte>.Shared.Rent(checked((Encoding.UTF8.GetByteCount(normal) * 2) + padding));
        TryFold(normal, buffer, normalized: true, out length);
        return buffer;
    }

    // Gives up at a character whose normal form depends on its neighbours. Most texts have none, and so never reach ICU.
    private static bool TryFold(ReadOnlySpan<char> text, Span<byte> output, bool normalized, out int length)
    {
        length = 0;
        while (!text.IsEmpty)
        {
            Ascii.FromUtf16(text, output[length..], out var at);
            length += at;
            for (; at < text.Length && !char.IsAscii(text[at]); at++)
            {
                var unit = text[at];
                var folded = Folded[unit] is not 0 and var known ? known : Folded[unit] = Describe(unit);
                if ((folded & NeedsContext) != 0 && !normalized)
                {
                    return false;
                }

                length += Write(char.IsSurrogate(unit) ? Fold(new Rune(unit, text[++at])) : folded, output[length..]);
            }

            text = text[at..];
        }

        return true;
    }

    private static int Write(int folded, Span<byte> output)
    {
        var rune = new Rune(folded & CodePoint);
        if ((folded & StandsAlone) == 0)
        {
            return rune.EncodeToUtf8(output);
        }

        var length = rune.EncodeToUtf8(output[1..]);
        output[0] = output[length + 1] = (byte)' ';
        return length + 2;
    }

    private static int Describe(char unit)
    {
        if (char.IsSurrogate(unit))
        {
            return NeedsContext;
        }

        var normal = Normalize([unit]);
        var joinsBackward = IsMark(char.GetUnicodeCategory(normal[0])) || normal[0] is >= '\u1160' and <= '\u11FF';
        return normal.Length == 1 && !joinsBackward ? Fold(new Rune(normal[0])) : Fold(new Rune(unit)) | NeedsContext;
    }

    // ICU refuses lone surrogates and U+FFFE. A trip through UTF-8 replaces the former.
    private static string Normalize(ReadOnlySpan<char> text)
    {
        var valid = text.ToString().Replace('\uFFFE', ' ');
        if (text.ContainsAnyInRange('\uD800', '\uDFFF'))
        {
            valid = Encoding.UTF8.GetString(Encoding.UTF8.GetBytes(valid));
        }

        return valid.Normalize(NormalizationForm.FormKC);
    }

    private static int Fold(Rune rune) => rune.Value switch
    {
        // Variation selectors are marks, but would turn every emoji into one and the same word.
        (>= 0xFE00 and <= 0xFE0F) or (>= 0xE0100 and <= 0xE01EF) => ' ',
        _ when !(Rune.IsLetter(rune) || Rune.IsNumber(rune) || IsMark(Rune.GetUnicodeCategory(rune))) => ' ',
        'ς' => 'σ',
        'İ' => 'i',
        _ => Rune.ToLowerInvariant(rune).Value | (IsWrittenWithoutSpaces(rune.Value) ? StandsAlone : 0),
    };

    internal static bool IsMark(UnicodeCategory category) =>
        category is UnicodeCategory.NonSpacingMark or UnicodeCategory.SpacingCombiningMark or UnicodeCategory.EnclosingMark;

    internal static bool IsWrittenWithoutSpaces(int codePoint) => codePoint is
        (>= 0x0E00 and <= 0x109F) // Thai, Lao, Tibetan, Myanmar
        or (>= 0x1780 and <= 0x17FF) // Khmer
        or (>= 0x1950 and <= 0x1AAF) // Tai Le, New Tai Lue, Buginese, Tai Tham
        or (>= 0x1B00 and <= 0x1B7F) // Balinese
        or (>= 0x2E80 and <= 0xA4CF) // Han, kana, Bopomofo, Yi
        or (>= 0xA980 and <= 0xA9FF) // Javanese, more Myanmar
        or (>= 0xAA60 and <= 0xAADF) // more Myanmar, Tai Viet
        or (>= 0xF900 and <= 0xFAFF) // more Han
        or (>= 0x1AFF0 and <= 0x1B16F) // more kana
        or (>= 0x20000 and <= 0x3FFFF); // more Han
}
