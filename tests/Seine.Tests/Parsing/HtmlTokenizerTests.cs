using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using AngleSharp.Html;
using AngleSharp.Html.Parser;
using AngleSharp.Html.Parser.Tokens;
using AngleSharp.Text;
using Seine.Parsing.Html;
using HtmlTokenizer = Seine.Parsing.Html.HtmlTokenizer;

namespace Seine.Tests.Parsing;

/// <summary>Holds the tokenizer to AngleSharp's: the same tags, kept attributes and text, in the same order.</summary>
public sealed partial class HtmlTokenizerTests
{
    private static readonly (AttributeName Name, string Spelling)[] Attributes =
        [.. Enum.GetValues<AttributeName>().Skip(1).Select(name => (name, NameTable.Spell(name)))];

    private static readonly Dictionary<string, Tag> Tags =
        Enum.GetValues<Tag>().Skip(1).ToDictionary(tag => tag.ToString().ToLowerInvariant());

    [Fact]
    public void Real_pages_give_the_tokens_that_AngleSharp_gives() =>
        AssertSameTokens(ArticleSet.Read(TestData.PathOf(ArticleSet.File)).Select(page => Encoding.UTF8.GetString(page.Html)));

    /// <summary>AngleSharp loses the semicolon of "&amp;;". The html5lib cases cover that.</summary>
    [Fact]
    public void Random_markup_gives_the_tokens_that_AngleSharp_gives() =>
        AssertSameTokens(RandomMarkup.Pages(RandomMarkup.Syntax, count: 30_000, longest: 30).Where(html => !html.Contains("&;")));

    [Fact]
    public void The_html5lib_cases_that_start_in_the_data_state_give_their_tags_and_text()
    {
        var cases = Html5libCases.Files("tokenizer")
            .SelectMany(file => JsonElement.Parse(file).EnumerateObject().Where(set => set.NameEquals("tests")))
            .SelectMany(set => set.Value.EnumerateArray())
            .Where(test => !test.TryGetProperty("doubleEscaped", out _))
            .Where(test => !test.TryGetProperty("initialStates", out var states) || states[0].ValueEquals("Data state"))
            .ToList();

        Assert.Equal(6684, cases.Count);
        Assert.All(cases, test => Assert.Equal(
            Comparable(new StringBuilder().AppendJoin("", test.GetProperty("output").EnumerateArray().Select(Expected))),
            Ours(test.GetProperty("input").GetString()!)));
    }

    private static string Expected(JsonElement token) => token[0].GetString() switch
    {
        "Character" => token[1].GetString()!,
        "EndTag" => Mark(isEnd: true, TagOf(token[1].GetString()!), selfClosing: false),
        "StartTag" => Mark(isEnd: false, TagOf(token[1].GetString()!), token.GetArrayLength() > 3) + string.Concat(
            Attributes.Select(a => token[2].TryGetProperty(a.Spelling, out var value) ? Attribute(a.Spelling, $"{value}") : "")),
        _ => "",
    };

    private static Tag TagOf(string name) => Tags.GetValueOrDefault(name, Tag.Other);

    private static void AssertSameTokens(IEnumerable<string> pages) =>
        Assert.Empty(pages.Select(html => (Html: html, Ours: Ours(html), Theirs: Theirs(html)))
            .Where(page => page.Ours != page.Theirs)
            .Select(page => Difference(page.Html, page.Ours, page.Theirs))
            .Take(5)
            .ToList());

    private static string Difference(string html, string ours, string theirs)
    {
        var from = Math.Max(0, ours.AsSpan().CommonPrefixLength(theirs) - 10);
        return $"{ours[from..]} | {theirs[from..]} | {html}";
    }

    private static string Ours(string html)
    {
        var bytes = Encoding.UTF8.GetBytes(html);
        var tokens = new HtmlTokenizer(bytes);
        var trace = new StringBuilder();
        while (tokens.Next() is not TokenKind.End and var kind)
        {
            if (kind == TokenKind.Text)
            {
                trace.Append(Text(tokens.Text, decode: true));
                continue;
            }

            trace.Append(Mark(kind == TokenKind.EndTag, tokens.Tag < Tag.Other ? tokens.Tag : Tag.Other, tokens.SelfClosing));
            foreach (var (name, spelling) in kind == TokenKind.StartTag ? Attributes : [])
            {
                trace.Append(tokens.Has(name) ? Attribute(spelling, tokens.Value(name)!) : "");
            }

            if (kind == TokenKind.StartTag && tokens.Tag.Is(Traits.Raw))
            {
                trace.Append(Text(tokens.ReadRawText(), decode: tokens.Tag is Tag.Title or Tag.Textarea));
            }
        }

        return Comparable(trace);
    }

    private static string Theirs(string html)
    {
        using var tokens = new AngleSharp.Html.Parser.HtmlTokenizer(new TextSource(html), HtmlEntityProvider.ResolverExtended);
        var trace = new StringBuilder();
        while (tokens.Get() is { Type: not HtmlTokenType.EndOfFile } token)
        {
            trace.Append(token.Type == HtmlTokenType.Character ? token.Data : "");
            if (token is not HtmlTagToken element)
            {
                continue;
            }

            var tag = TagOf(element.Name);
            trace.Append(Mark(token.Type == HtmlTokenType.EndTag, tag, element.IsSelfClosing));
            foreach (var (_, spelling) in token.Type == HtmlTokenType.StartTag ? Attributes : [])
            {
                var isPresent = element.Attributes.Any(attribute => attribute.Name == spelling);
                trace.Append(isPresent ? Attribute(spelling, element.GetAttribute(spelling)) : "");
            }

            tokens.State = tag switch
            {
                _ when token.Type == HtmlTokenType.EndTag => HtmlParseMode.PCData,
                Tag.Title or Tag.Textarea => HtmlParseMode.RCData,
                Tag.Style or Tag.Xmp or Tag.Iframe or Tag.Noembed => HtmlParseMode.Rawtext,
                Tag.Script => HtmlParseMode.Script,
                Tag.Plaintext => HtmlParseMode.Plaintext,
                _ => HtmlParseMode.PCData,
            };
        }

        return Comparable(trace);
    }

    private static string Text(ReadOnlySpan<byte> text, bool decode)
    {
        var buffer = new TextBuffer();
        buffer.Reset(text.Length);
        buffer.Append(text, decode, preformatted: true);
        return Encoding.UTF8.GetString(buffer.Span);
    }

    private static string Mark(bool isEnd, Tag tag, bool selfClosing) =>
        isEnd ? $"⟨/{tag}⟩" : $"⟨{tag}{(selfClosing ? "/" : "")}⟩";

    private static string Attribute(string name, string value) => $"⟦{name}={value}⟧";

    /// <summary>Seine drops control characters and writes every kind of line end and space alike, on purpose.</summary>
    private static string Comparable(StringBuilder trace) => Spaces().Replace(Controls().Replace(trace.ToString(), ""), " ");

    [GeneratedRegex(@"[\x00-\x08\x0B\x0E-\x1F\uFFFD]")]
    private static partial Regex Controls();

    [GeneratedRegex(@"[ \n\r\f\xA0]+")]
    private static partial Regex Spaces();
}
