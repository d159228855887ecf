using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Seine.Parsing.Content;
using Seine.Parsing.Html;
using Seine.Urls;

namespace Seine.Parsing.Markdown;

/// <summary>Walks a page's main content and writes it as CommonMark, with GitHub's tables.</summary>
internal sealed partial class MarkdownPage(PageTree tree, MainContent content, ReadOnlyMemory<byte> html, WebUrl baseUrl)
{
    // Below these depths the text is kept and its structure is not.
    private const int DeepestElement = 200;
    private const int DeepestMargin = 12;

    private readonly MarkdownText output = new();
    private int depth;
    private int? itemNumber;
    private bool listHasItem;
    private bool inCell;

    public string Write()
    {
        var headline = content.Headline.Index;
        if (headline > 0 && !content.Keeps(headline) && (content.Headline.RepeatsTitle || tree.Elements[headline].Tag == Tag.H1))
        {
            WriteHeading(headline, level: 1);
        }

        WriteElement(content.Root);
        return output.ToString();
    }

    private static string Fence(string code, int least)
    {
        var (longest, run) = (0, 0);
        foreach (var next in code)
        {
            run = next == '`' ? run + 1 : 0;
            longest = Math.Max(longest, run);
        }

        return new string('`', Math.Max(least, longest + 1));
    }

    private void WriteElement(int index)
    {
        var tag = tree.Elements[index].Tag;
        output.Widen(tag.Is(Traits.Block) && !tag.Is(Traits.Line | Traits.List) ? Gap.Paragraph : Gap.None);
        depth++;
        switch (tag)
        {
            case var _ when depth > DeepestElement:
                output.Text(content.Text(index));
                break;
            case Tag.Code or Tag.Kbd or Tag.Samp or Tag.Tt
                when !Contains(index, inner => inner == Tag.A || inner.Is(Traits.Block)):
            case var _ when tag.Is(Traits.Preformatted) && output.OnOneLine:
                WriteCodeSpan(index);
                break;
            case Tag.A when Destination(index, AttributeName.Href) is { } href:
                WriteMarked(index, "[", $"]({href})");
                break;
            case Tag.Img when Destination(index, AttributeName.Src) is { } source:
                WriteImage(Attribute(index, AttributeName.Alt), source);
                break;
            case Tag.B or Tag.Strong or Tag.I or Tag.Em when !Contains(index, inner => inner.Is(Traits.Block)):
                var mark = tag is Tag.B or Tag.Strong ? "**" : "*";
                WriteMarked(index, mark, mark);
                break;
            case var _ when !output.OnOneLine && tag.Is(Traits.Block):
                WriteBlock(index, tag);
                break;
            default:
                WriteChildren(index);
                break;
        }

        depth--;
    }

    private void WriteBlock(int index, Tag tag)
    {
        switch (tag)
        {
            case >= Tag.H1 and <= Tag.H6:
                WriteHeading(index, tag - Tag.H1 + 1);
                break;
            case var _ when tag.Is(Traits.Preformatted):
                WriteCodeBlock(index);
                break;
            case Tag.Table when DataRows(index) is { } rows:
                WriteTable(index, rows);
                break;
            case Tag.Ul or Tag.Ol or Tag.Menu or Tag.Dir:
                WriteList(index);
                break;
            case Tag.Li when output.Margins < DeepestMargin:
                WriteItem(index);
                break;
            case Tag.Blockquote when output.Margins < DeepestMargin:
                WriteIndented(index, "> ", "> ");
                break;
            default:
                output.Widen(Gap.Paragraph);
                WriteChildren(index);
                break;
        }

        output.Widen(Gap.Paragraph);
    }

    private void WriteChildren(int index)
    {
        var elements = tree.Elements;
        var from = elements[index].TextStart;
        for (var child = index + 1; child < elements[index].End; child = elements[child].End)
        {
            output.Text(TextOf(from, elements[child].TextStart));
            if (!content.IsDropped(child))
            {
                WriteElement(child);
            }

            // The space or break at a child's end stands, whatever became of the child.
            from = elements[child].TextEnd;
            output.Widen(from > elements[child].TextStart && tree.Text.Span[from - 1] <= ' ' ? Gap.Space : Gap.None);
        }

        output.Text(TextOf(from, elements[index].TextEnd));
    }

    private void WriteMarked(int index, string open, string close)
    {
        var isNested = output.HasMark(close);
        output.PushMark(isNested ? "" : open, isNested ? "" : close);
        WriteChildren(index);
        output.PopMark();
    }

    private void WriteImage(string? description, string source)
    {
        output.Inline("![");
        output.Text(TextBuffer.OneLine(Encoding.UTF8.GetBytes(description ?? ""), decode: false));
        output.Inline($"]({source})");
    }

    private void WriteHeading(int index, int level)
    {
        if (content.Text(index).Length > 0)
        {
            output.Markup(new string('#', level) + " ");
            WriteOnOneLine(index);
            output.Gap = Gap.Paragraph;
        }
    }

    private void WriteOnOneLine(int index)
    {
        output.OnOneLine = true;
        WriteChildren(index);
        output.OnOneLine = false;
    }

    private void WriteList(int index)
    {
        var outer = (itemNumber, listHasItem);
        itemNumber = tree.Elements[index].Tag == Tag.Ol ? Number(index, AttributeName.Start, 99_999_999) ?? 1 : null;

        // A list follows its parent item directly, unless its first number would read as part of that item's text.
        listHasItem = tree.Elements[tree.Elements[index].Parent].Tag == Tag.Li && itemNumber is null or 1;
        WriteChildren(index);
        (itemNumber, listHasItem) = outer;
    }

    private void WriteItem(int index)
    {
        var marker = itemNumber is null ? "- " : $"{itemNumber++}. ";
        output.StartItem(tight: listHasItem);
        WriteIndented(index, marker, new string(' ', marker.Length));
        listHasItem |= tree.Elements[index].TextLength > 0;
    }

    private void WriteIndented(int index, string first, string later)
    {
        output.PushMargin(first, later);
        WriteChildren(index);
        output.PopMargin();
    }

    private void WriteCodeSpan(int index)
    {
        var text = content.Text(index).Replace('\n', ' ');
        if (text.Trim() is { Length: > 0 } code)
        {
            var (fence, pad) = (Fence(code, 1), code.Contains('`') ? " " : "");
            output.Widen(text[0] == ' ' ? Gap.Space : Gap.None);
            output.Inline($"{fence}{pad}{(inCell ? code.Replace("|", "\\|") : code)}{pad}{fence}");
        }
    }

    private void WriteCodeBlock(int index)
    {
        if (content.Text(index) is { Length: > 0 } code)
        {
            var fence = Fence(code, 3);
            output.Markup(fence + LanguageOf(index));
            foreach (var line in code.Split('\n').Append(fence))
            {
                output.Gap = Gap.Line;
                output.Markup(line);
            }
        }
    }

    /// <summary>Highlighters name the language in a class of the listing, of its code element or of a wrapper.</summary>
    private string LanguageOf(int listing)
    {
        var elements = tree.Elements;
        var wrapper = elements[listing].Parent == listing - 1 ? listing - 1 : listing;
        var outer = elements[wrapper].Parent == wrapper - 1 ? wrapper - 1 : wrapper;
        int[] named = [listing, Math.Min(listing + 1, elements[listing].End - 1), wrapper, outer];
        return named.Select(index => LanguageClass().Match(Attribute(index, AttributeName.Class) ?? "").Groups[1].Value)
            .FirstOrDefault(language => language is not ("" or "default" or "none"), "");
    }

    private bool Contains(int index, Func<Tag, bool> isWanted)
    {
        foreach (ref readonly var inner in tree.Elements[(index + 1)..tree.Elements[index].End])
        {
            if (isWanted(inner.Tag))
            {
                return true;
            }
        }

        return false;
    }

    private string TextOf(int start, int end) => Encoding.UTF8.GetString(tree.Text.Span[start..end]);

    private string? Destination(int index, AttributeName name) =>
        Attribute(index, name) is { } target && AbsoluteLink.Of(target, baseUrl) is { } url
            ? NotInDestination().Replace(url, found => found.Value == "&" ? "&amp;" : $"%{(int)found.Value[0]:X2}")
            : null;

    private int? Number(int index, AttributeName name, int most) =>
        int.TryParse(Attribute(index, name), NumberStyles.None, null, out var number) ? Math.Min(number, most) : null;

    private string? Attribute(int index, AttributeName name)
    {
        var tag = new HtmlTokenizer(html.Span[tree.Elements[index].Offset..]);
        return index > 0 && tag.Next() == TokenKind.StartTag ? tag.Value(name) : null;
    }

    [GeneratedRegex(@"[\x00-\x20\x7F()<>\\|`""]|&(?=#?\w+;)")]
    private static partial Regex NotInDestination();

    [GeneratedRegex(@"(?:^|\s)(?:language|lang|highlight)-([\w+#-]{1,20})(?:\s|$)")]
    private static partial Regex LanguageClass();
}
