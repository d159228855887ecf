using Seine.Parsing;
using Seine.Urls;

namespace Seine.Traps;

/// <summary>What a page says, as two hashes.</summary>
/// <param name="Wording">Its title and main text as they stand, or 0 if it has no text.</param>
/// <param name="Gist">The set of its words, less those that a program could make up from its URL or a date.</param>
internal readonly record struct Substance(ulong Wording, ulong Gist)
{
    // A page that is made up says little, so a longer one is compared as it stands.
    private const int LongestMasked = 4_000;

    public static Substance Of(WebUrl url, ParsedPage page)
    {
        var wording = page.Text.Length == 0 ? 0 : Trap.Hash(page.Text) * 31 + Trap.Hash(page.Title);
        if (page.Text.Length > LongestMasked)
        {
            return new(wording, wording);
        }

        HashSet<ulong> seen = [];
        Add(url.Href, seen);
        return new(wording, Add(page.Title, seen) + Add(page.Text, seen));
    }

    /// <summary>The hash of each word with the one before it, dates aside.</summary>
    public static List<ulong> WordPairs(string text)
    {
        var words = WordsOf(text);
        return [.. words.Zip(words.Prepend(0UL), (word, before) => word + before * 31)];
    }

    /// <summary>The sum of the hashes of the words that are new to the set.</summary>
    private static ulong Add(ReadOnlySpan<char> text, HashSet<ulong> seen)
    {
        ulong sum = 0;
        foreach (var word in WordsOf(text))
        {
            sum += seen.Add(word) ? word : 0;
        }

        return sum;
    }

    private static List<ulong> WordsOf(ReadOnlySpan<char> text)
    {
        List<ulong> words = [];
        for (var start = 0; start < text.Length; start++)
        {
            var end = start;
            while (end < text.Length && char.IsLetterOrDigit(text[end]))
            {
                end++;
            }

            if (end > start && !IsDatePart(text, start, end))
            {
                words.Add(Trap.Hash(text[start..end]));
            }

            start = end;
        }

        return words;
    }

    // Names of months and days need no list: they go round, and soon bring nothing new. A decimal is a measurement.
    private static bool IsDatePart(ReadOnlySpan<char> text, int start, int end) =>
        char.IsAsciiDigit(text[start]) && int.TryParse(text[start..end].TrimEnd("stndrh年月日"), out var number)
        && number is < 60 or (>= 1_600 and < 2_400)
        && text[end..] is not (['.' or ',', >= '0' and <= '9', not ('.' or (>= '0' and <= '9')), ..]);
}
