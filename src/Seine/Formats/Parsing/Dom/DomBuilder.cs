using System.Text;
using AngleSharp.Dom;
using AngleSharp.Html.Parser;
using AngleSharp.Html.Parser.Tokens.Struct;
using Seine.Parsing.Html;

namespace Seine.Parsing;

/// <summary>Builds a page's DOM within limits. CSS selectors need one; nothing else in a crawl does.</summary>
internal static class DomBuilder
{
    private const int Nesting = 256;
    private const int AttributesOfOneTag = 256;

    public static WorkBudget NewBudget() => new("selecting fields", mebibytes: 128, seconds: 30);

    /// <exception cref="InvalidDataException">The page is past a limit.</exception>
    public static IElement Build(ReadOnlySpan<byte> utf8, WorkBudget budget)
    {
        IElement? previous = null;

        // Each tag costs AngleSharp more with depth. A new element has no place yet, but the last one has.
        void CheckDepth(IElement created)
        {
            var depth = 0;
            for (var outer = previous; outer is not null; outer = outer.ParentElement)
            {
                depth++;
            }

            PageLimits.Check(depth, Nesting, "levels of nesting to select fields from");
            previous = created;
        }

        var parser = new HtmlParser(new HtmlParserOptions
        {
            MaximumDepth = Nesting * 2,
            SkipComments = true,
            OnCreated = (element, _) => CheckDepth(element),
            OnToken = (_, _) => budget.Check(),
            ShouldEmitAttribute = (ref StructHtmlToken tag, ReadOnlyMemory<char> _) => tag.Attributes.Count < AttributesOfOneTag,
        });

        // Disposing the document would empty it. Parsed from a string, it holds only managed memory.
        return parser.ParseDocument(Encoding.UTF8.GetString(utf8)).DocumentElement;
    }
}
