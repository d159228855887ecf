using System.Text;
using AngleSharp.Dom;
using AngleSharp.Html.Parser;
using AngleSharp.Html.Parser.Tokens.Struct;
using Seine.Parsing.Html;
using Seine.Urls;

namespace Seine.Parsing;

/// <summary>Takes the values of field templates from a page. CSS selectors need a DOM, so only here is one built.</summary>
internal sealed class FieldReader
{
    private const int Nesting = 256;
    private const int AttributesOfOneTag = 256;

    private readonly WorkBudget budget = new("selecting fields", mebibytes: 128, seconds: 30);
    private IElement? previous;

    /// <summary>A page that is too costly to select from keeps its text and links, and says why it has no fields.</summary>
    public static ParsedPage AddFields(ParsedPage page, WebUrl url, ReadOnlySpan<byte> html, IEnumerable<FieldTemplate> templates)
    {
        var fields = templates.Select(FieldRule.Of)
            .Where(rule => rule.Pattern.IsMatch(url.Href))
            .SelectMany(rule => rule.Fields)
            .DistinctBy(field => field.Name)
            .ToList();
        try
        {
            return fields.Count == 0 ? page : page with { Fields = new FieldReader().Read(html, fields, page.BaseUrl) };
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            return page with { Refusal = error is InvalidDataException ? error.Message : $"fields not read: {error.Message}" };
        }
    }

    private static string TextOf(IElement element)
    {
        var text = new StringBuilder();
        void AppendChildren(INode parent)
        {
            foreach (var child in parent.ChildNodes)
            {
                var tag = child is IElement inner ? (Tag)NameTable.Tags.Find(NameTable.Key(inner.LocalName)) : Tag.None;
                var gap = tag.Is(Traits.Block) || tag == Tag.Br ? " " : "";
                text.Append(gap).Append((child as IText)?.Data);
                if (tag is not (Tag.Script or Tag.Style))
                {
                    AppendChildren(child);
                }

                text.Append(gap);
            }
        }

        AppendChildren(element);
        return TextBuffer.OneLine(Encoding.UTF8.GetBytes(text.ToString()), decode: false);
    }

    private static string? ValueOf(IElement element, string? attribute, WebUrl baseUrl)
    {
        var value = attribute is null ? TextOf(element) : element.GetAttribute(attribute);
        return value is not null && attribute is "href" or "src" ? Markdown.AbsoluteLink.Of(value, baseUrl) ?? value : value;
    }

    private Dictionary<string, IReadOnlyList<string>> Read(ReadOnlySpan<byte> html, List<Field> fields, WebUrl baseUrl)
    {
        var parser = new HtmlParser(new HtmlParserOptions
        {
            MaximumDepth = Nesting * 2,
            SkipComments = true,
            OnCreated = (element, _) => CheckDepth(element),
            OnToken = (_, _) => budget.Check(),
            ShouldEmitAttribute = (ref StructHtmlToken tag, ReadOnlyMemory<char> _) => tag.Attributes.Count < AttributesOfOneTag,
        });
        using var document = parser.ParseDocument(Encoding.UTF8.GetString(html));
        var elements = document.All.ToList();
        return fields.ToDictionary(field => field.Name, IReadOnlyList<string> (field) =>
        [
            .. elements.Where(element => Matches(element, field))
                .Select(element => ValueOf(element, field.Attribute, baseUrl))
                .OfType<string>(),
        ]);
    }

    /// <summary>Each tag costs AngleSharp more with depth. A new element has no place yet, but the last one has.</summary>
    private void CheckDepth(IElement created)
    {
        var depth = 0;
        for (var outer = previous; outer is not null; outer = outer.ParentElement)
        {
            depth++;
        }

        PageLimits.Check(depth, Nesting, "levels of nesting to select fields from");
        previous = created;
    }

    private bool Matches(IElement element, Field field)
    {
        budget.Check();
        return field.Selector.Match(element, null);
    }
}
