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
    private const int ShortestStretch = 1_024;

    // At worst, two bytes become three between two spaces.
    private const int MostGrowth = 3;

    // What each character of the basic plane folds to, filled in as it is met. Threads that race write the same value.
    private static readonly int[] Known = new int[char.MaxValue + 1];

    /// <summary>Returns a pooled buffer with at least <paramref name="padding"/> bytes to spare after the text.</summary>
    public static byte[] Rent(ReadOnlySpan<char> text, int padding, out int length)
    {
        var utf8 = ArrayPool<byte>.Shared.Rent(checked(text.Length * 3));
        var folded = Rent(utf8.AsSpan(0, Encoding.UTF8.GetBytes(text, utf8)), padding, out length);
        ArrayPool<byte>.Shared.Return(utf8);
        return folded;
    }

    /// <inheritdoc cref="Rent(ReadOnlySpan{char}, int, out int)"/>
    public static byte[] Rent(ReadOnlySpan<byte> text, int padding, out int length)
    {
        var buffer = ArrayPool<byte>.Shared.Rent(checked(text.Length + 2 * MostGrowth * ShortestStretch + padding));
        length = 0;
        while (!text.IsEmpty)
        {
            // No character joins an ASCII one that follows it, so text can be normalised in stretches that end before one.
            var least = Math.Min(text.Length, ShortestStretch);
            var stretch = text[..(text[least..].IndexOfAnyInRange((byte)0, (byte)127) is >= 0 and var at ? least + at : ^0)];
            text = text[stretch.Length..];
            Reserve(ref buffer, length, checked(MostGrowth * stretch.Length + padding));
            if (!TryFold(stretch, buffer.AsSpan(length), normalized: false, out var written))
            {
                stretch = Encoding.UTF8.GetBytes(Normalize(Encoding.UTF8.GetString(stretch)));
                Reserve(ref buffer, length, checked(MostGrowth * stretch.Length + padding));
                TryFold(stretch, buffer.AsSpan(length), normalized: true, out written);
            }

            length += written;
        }

        return buffer;
    }

    private static void Reserve(ref byte[] buffer, int length, int room)
    {
        if (buffer.Length - length < room)
        {
            PooledArray.Grow(ref buffer, length, checked(length + Math.Max(room, length / 2)));
        }
    }

    // Gives up at a character whose normal form depends on its neighbours. Most stretches have none, and so never reach ICU.
    private static bool TryFold(ReadOnlySpan<byte> text, Span<byte> output, bool normalized, out int length)
    {
        length = 0;
        while (!text.IsEmpty)
        {
            var ascii = text.IndexOfAnyExceptInRange((byte)0, (byte)127) is >= 0 and var next ? next : text.Length;
            text[..ascii].CopyTo(output[length..]);
            length += ascii;
            for (text = text[ascii..]; text is [> 127, ..];)
            {
                Rune.DecodeFromUtf8(text, out var rune, out var read);
                var folded = !rune.IsBmp ? Fold(rune) | NeedsContext
                    : Known[rune.Value] is not 0 and var known ? known
                    : Known[rune.Value] = Describe((char)rune.Value);
                if ((folded & NeedsContext) != 0 && !normalized)
                {
                    return false;
                }

                length += Write(folded, output[length..]);
                text = text[read..];
            }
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
        var normal = Normalize($"{unit}");
        var joinsBackward = IsMark(char.GetUnicodeCategory(normal[0])) || normal[0] is >= '\u1160' and <= '\u11FF';
        return normal.Length == 1 && !joinsBackward ? Fold(new Rune(normal[0])) : Fold(new Rune(unit)) | NeedsContext;
    }

    // ICU refuses U+FFFE.
    private static string Normalize(string text) => text.Replace('\uFFFE', ' ').Normalize(NormalizationForm.FormKC);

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
