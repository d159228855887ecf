using System.IO.Hashing;
using System.Text;
using Seine.Parsing;
using Seine.Urls;

namespace Seine.Traps;

/// <summary>What a page says, as two hashes.</summary>
/// <param name="Wording">Its title and main text as they stand, or 0 if it has no text.</param>
/// <param name="Gist">The set of its words, less those that a program could make up from its URL or a date.</param>
internal readonly record struct ContentHashes(ulong Wording, ulong Gist)
{
    // A page that is made up says little, so a longer one is compared as it stands.
    private const int LongestMasked = 4_000;

    [ThreadStatic]
    private static HashSet<ulong>? reused;

    public static ContentHashes Of(WebUrl url, ParsedPage page)
    {
        var wording = page.Utf8Text.IsEmpty ? 0 : XxHash3.HashToUInt64(page.Utf8Text.Span) * 31 + Trap.Hash(page.Title);
        if (Encoding.UTF8.GetCharCount(page.Utf8Text.Span) > LongestMasked)
        {
            return new(wording, wording);
        }

        var seen = reused is { Capacity: < LongestMasked } ? reused : reused = [];
        seen.Clear();
        Add(url.Href, seen);
        return new(wording, Add(page.Title, seen) + Add(page.Text, seen));
    }

    /// <summary>The hash of each word with the one before it, dates aside.</summary>
    public static List<ulong> WordPairs(string text)
    {
        List<ulong> pairs = [];
        for (var (at, before) = (0, 0UL); NextWord(text, ref at) is { } word; before = word)
        {
            pairs.Add(word + before * 31);
        }

        return pairs;
    }

    /// <summary>The sum of the hashes of the words that are new to the set.</summary>
    private static ulong Add(ReadOnlySpan<char> text, HashSet<ulong> seen)
    {
        ulong sum = 0;
        for (var at = 0; NextWord(text, ref at) is { } word;)
        {
            sum += seen.Add(word) ? word : 0;
        }

        return sum;
    }

    private static ulong? NextWord(ReadOnlySpan<char> text, ref int at)
    {
        for (var start = at; start < text.Length; start++)
        {
            var end = start;
            while (end < text.Length && char.IsLetterOrDigit(text[end]))
            {
                end++;
            }

            if (end > start && !IsDatePart(text, start, end))
            {
                at = end;
                return Trap.Hash(text[start..end]);
            }

            start = end;
        }

        return null;
    }

    // Names of months and days need no list: they go round, and soon bring nothing new. A decimal is a measurement.
    private static bool IsDatePart(ReadOnlySpan<char> text, int start, int end) =>
        char.IsAsciiDigit(text[start]) && int.TryParse(text[start..end].TrimEnd("stndrh年月日"), out var number)
        && number is < 60 or (>= 1_600 and < 2_400)
        && text[end..] is not (['.' or ',', >= '0' and <= '9', not ('.' or (>= '0' and <= '9')), ..]);
}
