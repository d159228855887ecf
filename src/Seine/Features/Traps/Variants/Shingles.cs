namespace Seine.Traps;

/// <summary>
/// Cuts a text into runs of three words. No run crosses a line or a table cell, so reordering rows makes no new one.
/// </summary>
internal static class Shingles
{
    private const int LongestText = 200_000;
    private const ulong Blank = 1;

    /// <param name="blanked">
    /// Words that all count as one and the same, so that a page that only repeats them says nothing.
    /// </param>
    public static HashSet<ulong> Of(string? title, string text, IReadOnlySet<ulong> blanked)
    {
        HashSet<ulong> shingles = [];
        Add(title, blanked, shingles);
        Add(text.AsSpan(0, Math.Min(text.Length, LongestText)), blanked, shingles);
        return shingles;
    }

    public static HashSet<ulong> Words(ReadOnlySpan<char> text)
    {
        HashSet<ulong> words = [];
        for (var at = 0; NextWord(text, ref at) is { } word;)
        {
            words.Add(word);
        }

        return words;
    }

    private static void Add(ReadOnlySpan<char> text, IReadOnlySet<ulong> blanked, HashSet<ulong> shingles)
    {
        foreach (var range in text.SplitAny('\n', '\t'))
        {
            var line = text[range];
            ulong first = 0, second = 0;
            for (var at = 0; NextWord(line, ref at) is { } next;)
            {
                var word = blanked.Contains(next) ? Blank : next;
                if (word != Blank || second != Blank)
                {
                    shingles.Add((((first * 31) + second) * 31) + word);
                    (first, second) = (second, word);
                }
            }
        }
    }

    /// <summary>In scripts that are written without spaces, each character is a word.</summary>
    private static ulong? NextWord(ReadOnlySpan<char> text, ref int at)
    {
        while (at < text.Length && !char.IsLetterOrDigit(text[at]))
        {
            at++;
        }

        ulong? hash = null;
        while (at < text.Length && char.IsLetterOrDigit(text[at])
            && (hash is null || !(IsUnspaced(text[at]) || IsUnspaced(text[at - 1]))))
        {
            hash = ((hash ?? 0xCBF29CE484222325) ^ char.ToLowerInvariant(text[at++])) * 0x100000001B3;
        }

        return hash;
    }

    private static bool IsUnspaced(char letter) => letter is (>= '\u0E00' and <= '\u0EFF') or (>= '\u2E80' and <= '\u9FFF');
}
