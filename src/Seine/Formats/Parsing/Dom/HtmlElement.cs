using System.Text;
using AngleSharp.Dom;
using Seine.Charsets;
using Seine.Parsing.Html;
using Seine.Urls;

namespace Seine.Parsing;

/// <summary>An element of a page, such as one row of a listing, to read with CSS selectors.</summary>
/// <remarks>
/// A selector finds elements inside this one, and no part of it matches outside. <c>:scope</c> is the element itself, and
/// <c>&gt; td</c> finds its children. A call that takes more than 128 MiB or 30 s throws <see cref="InvalidDataException"/>.
/// </remarks>
public sealed class HtmlElement
{
    private readonly IElement? element;
    private readonly WebUrl baseUrl;

    /// <summary>It stands for the whole page, so a selector may find the <c>html</c> element too.</summary>
    private readonly bool isPage;

    private HtmlElement(IElement? element, WebUrl baseUrl, bool isPage) =>
        (this.element, this.baseUrl, this.isPage) = (element, baseUrl, isPage);

    /// <summary>The element's markup, with its own tags and without comments.</summary>
    public string Html => element?.OuterHtml ?? "";

    /// <summary>The elements that match, in the page's order.</summary>
    /// <param name="css">A CSS selector, such as <c>.product</c>.</param>
    /// <exception cref="InputException">The selector cannot be read.</exception>
    public IReadOnlyList<HtmlElement> Select(string css) => [.. Select(ForElements(css), DomBuilder.NewBudget())];

    /// <summary>The element's text on one line, without that of scripts and styles inside it.</summary>
    public string Text()
    {
        var text = new StringBuilder();
        if (element is not null)
        {
            AppendText(element, text);
        }

        return TextBuffer.OneLine(Encoding.UTF8.GetBytes(text.ToString()), decode: false);
    }

    /// <summary>The text of the first match on one line, or null when nothing matches.</summary>
    /// <param name="css">A CSS selector. End it with <c>@name</c>, as in <c>a@href</c>, to take that attribute.</param>
    /// <exception cref="InputException">The selector cannot be read.</exception>
    public string? Text(string css) => Values(Query(css), DomBuilder.NewBudget()).FirstOrDefault();

    /// <summary>The value of an attribute, or null. <c>href</c> and <c>src</c> are made absolute.</summary>
    /// <param name="name">The attribute's name.</param>
    public string? Attribute(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        var value = element?.GetAttribute(name);
        var isUrl = Ascii.EqualsIgnoreCase(name, "href") || Ascii.EqualsIgnoreCase(name, "src");
        return value is not null && isUrl ? Markdown.AbsoluteLink.Of(value, baseUrl) ?? value : value;
    }

    /// <summary>An attribute of the first match that has it, or null. <c>href</c> and <c>src</c> are made absolute.</summary>
    /// <param name="css">A CSS selector.</param>
    /// <param name="name">The attribute's name.</param>
    /// <exception cref="InputException">The selector cannot be read.</exception>
    public string? Attribute(string css, string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        return Values(ForElements(css) with { Attribute = name }, DomBuilder.NewBudget()).FirstOrDefault();
    }

    /// <summary>The whole page, which keeps no reference to the body. It is empty for what is not HTML.</summary>
    /// <param name="baseUrl">What links resolve against: <see cref="ParsedPage.BaseUrl"/>, which heeds a base element.</param>
    /// <param name="contentType">The Content-Type header.</param>
    /// <param name="body">The response's body.</param>
    /// <exception cref="InvalidDataException">The page is past a limit.</exception>
    internal static HtmlElement Parse(WebUrl baseUrl, string? contentType, ReadOnlyMemory<byte> body) =>
        MediaSniffer.Sniff(contentType, body.Span) is MediaKind.Html or MediaKind.Xhtml
            ? Parse(baseUrl, CharsetSniffer.ForHtml(body.Span, contentType).ToUtf8(body).Span, DomBuilder.NewBudget())
            : new(null, baseUrl, isPage: true);

    internal static HtmlElement Parse(WebUrl baseUrl, ReadOnlySpan<byte> utf8, WorkBudget budget) =>
        new(DomBuilder.Build(utf8, budget), baseUrl, isPage: true);

    /// <summary>The text or attribute of each match.</summary>
    internal IEnumerable<string> Values(CssQuery query, WorkBudget budget) => Select(query, budget)
        .Select(match => query.Attribute is { } name ? match.Attribute(name) : match.Text())
        .OfType<string>();

    internal IEnumerable<HtmlElement> Select(CssQuery query, WorkBudget budget)
    {
        if (element is null)
        {
            yield break;
        }

        budget.Check();
        var selector = isPage ? query.InPage : query.InRow;
        if (query.IsSelf || (isPage && selector.Match(element, element)))
        {
            yield return new(element, baseUrl, isPage: false);
        }

        // By index, because AngleSharp finds an element's next sibling by searching its parent.
        Stack<(INodeList Siblings, int Next)> open = new(query.IsSelf ? [] : [(element.ChildNodes, 0)]);
        while (open.TryPop(out var place))
        {
            for (var (siblings, next) = place; next < siblings.Length;)
            {
                if (siblings[next++] is IElement inner)
                {
                    budget.Check();
                    if (selector.Match(inner, element))
                    {
                        yield return new(inner, baseUrl, isPage: false);
                    }

                    open.Push((siblings, next));
                    (siblings, next) = (inner.ChildNodes, 0);
                }
            }
        }
    }

    private static CssQuery Query(string css)
    {
        ArgumentNullException.ThrowIfNull(css);
        return CssQuery.Find(css) ?? throw new InputException($"'{css}' is not a CSS selector. {CssQuery.Hint}");
    }

    private static CssQuery ForElements(string css) => Query(css) is { Attribute: null } query
        ? query
        : throw new InputException($"'{css}' names an attribute, where elements are wanted. Leave out the @ and what follows.");

    private static void AppendText(INode parent, StringBuilder text)
    {
        foreach (var child in parent.ChildNodes)
        {
            var tag = child is IElement inner ? (Tag)NameTable.Tags.Find(NameTable.Key(inner.LocalName)) : Tag.None;
            var gap = tag.Is(Traits.Block) || tag == Tag.Br ? " " : "";
            text.Append(gap).Append((child as IText)?.Data);
            if (tag is not (Tag.Script or Tag.Style))
            {
                AppendText(child, text);
            }

            text.Append(gap);
        }
    }
}
