using System.Text;
using Seine.Parsing.Html;

namespace Seine.Parsing.Markdown;

/// <summary>The space owed before the next word, from least to most.</summary>
internal enum Gap
{
    None,
    Space,
    HardBreak,
    Line,
    Paragraph,
}

/// <summary>
/// Markdown being written. Gaps, markers and opening marks wait until a word follows, so an empty element leaves no trace, and
/// every word is escaped, so a page's text never becomes markup.
/// </summary>
internal sealed class MarkdownText
{
    private readonly StringBuilder output = new();
    private readonly List<(string First, string Later)> margins = [];
    private readonly List<(string Open, string Close)> marks = [];
    private int marginsUsed;
    private int marksOpen;
    private int lineStart;
    private bool tightItem;

    public Gap Gap { get; set; }

    /// <summary>In a heading or a table's cell, every gap is a space.</summary>
    public bool OnOneLine { get; set; }

    public int Margins => margins.Count;

    public bool HasMark(string close) => marks.Exists(mark => mark.Close == close || (mark.Open == "[" && close[0] == ']'));

    public void Widen(Gap gap) => Gap = gap > Gap ? gap : Gap;

    /// <summary>Indents the lines that follow: a list's item or a quotation.</summary>
    public void PushMargin(string first, string later) => margins.Add((first, later));

    /// <summary>An item stands on the line after the one before it, whatever blocks it starts with.</summary>
    public void StartItem(bool tight) => (Gap, tightItem) = (Gap.Paragraph, tight);

    public void PopMargin()
    {
        tightItem = false;
        margins.RemoveAt(margins.Count - 1);
        marginsUsed = Math.Min(marginsUsed, margins.Count);
    }

    public void PushMark(string open, string close) => marks.Add((open, close));

    public void PopMark()
    {
        CloseMarks(marks.Count - 1);
        marks.RemoveAt(marks.Count - 1);
    }

    public void Text(ReadOnlySpan<char> text)
    {
        while (!text.IsEmpty)
        {
            var length = text.IndexOfAny(" \t\n\r") is >= 0 and var end ? end : text.Length;
            if (length > 0)
            {
                Word(text[..length]);
            }
            else
            {
                Widen(text[0] != '\n' ? Gap.Space : Gap >= Gap.HardBreak ? Gap.Paragraph : Gap.HardBreak);
            }

            text = text[Math.Max(length, 1)..];
        }
    }

    /// <summary>Writes an image or a code span as it is.</summary>
    public void Inline(string markup)
    {
        OpenMarks();
        Append(markup);
    }

    /// <summary>Writes a part of a block's structure, which no link or emphasis may enclose.</summary>
    public void Markup(string markup)
    {
        CloseMarks(0);
        PayGap();
        output.Append(markup);
    }

    public override string ToString() => output.Length == 0 ? "" : $"{output}\n";

    private void Word(ReadOnlySpan<char> word)
    {
        OpenMarks();
        var lastSemicolon = word.LastIndexOf(';');
        for (var i = 0; i < word.Length; i++)
        {
            // A word may go on from an earlier piece, so its edges are judged as if anything stood beside them.
            var isFirst = i == 0;
            var isLast = i == word.Length - 1;
            var needsEscape = word[i] switch
            {
                '\\' or '`' or '*' or '[' or ']' or '<' or '|' or '~' => true,
                '_' => isFirst || isLast || !char.IsLetterOrDigit(word[i - 1]) || !char.IsLetterOrDigit(word[i + 1]),
                '&' => word.Length > 1 && (isLast || i < lastSemicolon),
                '#' => isFirst,
                '>' or '+' or '-' or '=' => IsLineSoFar(digits: false),
                '.' or ')' => isLast && IsLineSoFar(digits: true),
                _ => false,
            };
            output.Append(needsEscape ? "\\" : "").Append(char.IsControl(word[i]) ? '\uFFFD' : word[i]);
        }
    }

    /// <summary>Whether the line holds nothing yet, or nothing but a number.</summary>
    private bool IsLineSoFar(bool digits) => digits
        ? output.Length - lineStart is > 0 and < 10 and var length && output.ToString(lineStart, length).All(char.IsAsciiDigit)
        : output.Length == lineStart;

    private void OpenMarks()
    {
        PayGap();
        for (; marksOpen < marks.Count; marksOpen++)
        {
            Append(marks[marksOpen].Open);
        }
    }

    private void PayGap()
    {
        PageLimits.Check(output.Length, PageLimits.Characters, "characters of Markdown");
        if (output.Length == 0 || (Gap > Gap.Space && !OnOneLine))
        {
            StartLine();
        }
        else if (Gap != Gap.None && output[^1] != ' ')
        {
            output.Append(' ');
        }

        Gap = Gap.None;
    }

    private void StartLine()
    {
        if (output.Length > 0)
        {
            CloseMarks(Gap == Gap.HardBreak ? marksOpen : 0);
            output.Append(Gap == Gap.HardBreak ? "  \n" : "\n");
            if (Gap == Gap.Paragraph && !tightItem)
            {
                output.Append(string.Concat(margins.Take(marginsUsed).Select(margin => margin.Later)).TrimEnd()).Append('\n');
            }
        }

        foreach (var (i, margin) in margins.Index())
        {
            output.Append(i < marginsUsed ? margin.Later : margin.First);
        }

        (marginsUsed, lineStart, tightItem) = (margins.Count, output.Length, false);
    }

    private void CloseMarks(int keep)
    {
        for (; marksOpen > keep; marksOpen--)
        {
            output.Append(marks[marksOpen - 1].Close);
        }
    }

    /// <summary>Keeps new markup from fusing with what stands before it.</summary>
    private void Append(string markup)
    {
        var last = output.Length > 0 ? output[^1] : ' ';
        if (last == '!' && markup.StartsWith('['))
        {
            output.Length--;
            output.Append("\\!");
        }

        output.Append(last == '`' && markup.StartsWith('`') ? " " : "").Append(markup);
    }
}
