namespace Seine.Similarity.Text;

/// <summary>
/// Finds paragraphs. One starts after a blank line or at an indented line. In a text with neither, each line is a paragraph.
/// </summary>
internal static class Paragraphs
{
    /// <summary>Where each paragraph stands in the text as given, without the white space around it.</summary>
    public static List<Range> Split(ReadOnlySpan<char> text) =>
        Split(text, everyLine: false) is { Count: > 1 } marked ? marked : Split(text, everyLine: true);

    public static void AddTrimmed(List<Range> ranges, ReadOnlySpan<char> text, int start, int end)
    {
        var rest = text[start..end].TrimStart();
        if (!rest.IsEmpty)
        {
            ranges.Add((end - rest.Length)..(end - rest.Length + rest.TrimEnd().Length));
        }
    }

    public static List<Range> Split(ReadOnlySpan<char> text, bool everyLine)
    {
        var paragraphs = new List<Range>();
        var start = 0;
        foreach (var line in text.SplitAny('\n', '\u2029'))
        {
            if (everyLine || text[line] is not [var first, ..] || char.IsWhiteSpace(first))
            {
                AddTrimmed(paragraphs, text, start, line.Start.Value);
                start = line.Start.Value;
            }
        }

        AddTrimmed(paragraphs, text, start, text.Length);
        return paragraphs;
    }
}
