using System.Buffers;
using System.Collections.Frozen;

namespace Seine.Similarity.Text;

/// <summary>Finds sentences. One ends at its closing mark or at a blank line; a single line break is only a space.</summary>
internal static class Sentences
{
    // These need no space after them.
    private const string FullWidthEnds = "。！？｡";

    private static readonly SearchValues<char> Ends = SearchValues.Create(".!?…؟۔।॥።։။។\n\u2029" + FullWidthEnds);
    private static readonly SearchValues<char> Closers = SearchValues.Create(".!?！？\"')]’”»」』）");

    private static readonly FrozenSet<string>.AlternateLookup<ReadOnlySpan<char>> Abbreviations =
        "mr mrs ms dr prof st jr sr vs fig figs eq vol pp cf gen sen rep gov rev mt".Split(' ')
            .ToFrozenSet(StringComparer.OrdinalIgnoreCase).GetAlternateLookup<ReadOnlySpan<char>>();

    /// <summary>Where each sentence stands in the text as given, without the white space around it.</summary>
    public static List<Range> Split(ReadOnlySpan<char> text)
    {
        var sentences = new List<Range>();
        var (start, at) = (0, 0);
        while (text[at..].IndexOfAny(Ends) is >= 0 and var found)
        {
            var mark = at + found;
            at = mark + 1;
            while (!char.IsWhiteSpace(text[mark]) && at < text.Length && Closers.Contains(text[at]))
            {
                at++;
            }

            if (EndsHere(text[start..mark], text[mark], text[at..]))
            {
                Paragraphs.AddTrimmed(sentences, text, start, at);
                start = at;
            }
        }

        Paragraphs.AddTrimmed(sentences, text, start, text.Length);
        return sentences;
    }

    private static bool EndsHere(ReadOnlySpan<char> before, char mark, ReadOnlySpan<char> after) => mark switch
    {
        '\n' => after.TrimStart(" \t\r").StartsWith('\n'),
        _ when mark == '\u2029' || FullWidthEnds.Contains(mark) => true,
        _ when !after.IsEmpty && !char.IsWhiteSpace(after[0]) => false,
        '.' => !(after.TrimStart() is [var next, ..] && char.IsLower(next)) && !EndsInAbbreviation(before),
        _ => true,
    };

    private static bool EndsInAbbreviation(ReadOnlySpan<char> text)
    {
        var start = text.Length;
        while (start > 0 && char.IsLetterOrDigit(text[start - 1]))
        {
            start--;
        }

        return (text[start..] is [var initial] && char.IsUpper(initial)) || Abbreviations.Contains(text[start..]);
    }
}
