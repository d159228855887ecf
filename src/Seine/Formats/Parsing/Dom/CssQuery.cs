using System.Collections.Concurrent;
using System.Text.RegularExpressions;
using AngleSharp.Css.Dom;
using AngleSharp.Css.Parser;

namespace Seine.Parsing;

/// <summary>A CSS selector, parsed, and the attribute that its <c>@name</c> suffix takes in place of the text.</summary>
/// <param name="InPage">The selector as written.</param>
/// <param name="InRow">The same, with no part of it allowed to match outside the scope element.</param>
/// <param name="Attribute">The name after the <c>@</c>.</param>
/// <param name="IsSelf">It names the scope element: it is <c>:scope</c>, or only a suffix.</param>
internal sealed partial record CssQuery(ISelector InPage, ISelector InRow, string? Attribute, bool IsSelf)
{
    public const string Hint = "Write one such as 'h1.title' for an element's text, or 'a.next@href' for its attribute.";

    private const string Scope = ":scope";
    private const int LongestSelector = 1000;
    private const int MostCached = 1024;

    private static readonly ConcurrentDictionary<string, CssQuery> Cache = [];

    /// <summary>Null for what is not a selector.</summary>
    public static CssQuery? Find(string text)
    {
        if (!Cache.TryGetValue(text, out var query) && (query = Parse(text)) is not null)
        {
            // A program may build a new selector for every page.
            if (Cache.Count >= MostCached)
            {
                Cache.Clear();
            }

            Cache[text] = query;
        }

        return query;
    }

    private static CssQuery? Parse(string text)
    {
        var suffix = AttributeSuffix().Match(text);
        var css = (suffix.Success ? text[..suffix.Index] : text).TrimStart();
        css = css switch
        {
            "" when suffix.Success => Scope,
            ['>', ..] => $"{Scope} {css}",
            _ => css,
        };

        // A pseudo-element is valid CSS, but selects nothing that holds a value.
        if (css.Length is 0 or > LongestSelector || PseudoElement().IsMatch(css))
        {
            return null;
        }

        var parser = new CssSelectorParser();
        return parser.ParseSelector(css) is { } inPage
            ? new(inPage, parser.ParseSelector(Confine(css)) ?? inPage, suffix.Success ? suffix.Groups[1].Value : null,
                css.TrimEnd() == Scope)
            : null;
    }

    /// <summary>
    /// In a browser, <c>li a</c> finds every link of a row that stands in a list. Here the <c>li</c> must be the row or in it,
    /// so each selector of a list becomes two: <c>li:scope a, :scope li a</c>.
    /// </summary>
    private static string Confine(string css)
    {
        List<string> confined = [];
        var (depth, start, firstEnd) = (0, -1, -1);
        css += ',';
        foreach (var token in Token().EnumerateMatches(css))
        {
            var (at, first) = (token.Index, css[token.Index]);
            var isCombinator = first is '>' or '+' or '~' || char.IsWhiteSpace(first);
            start = start < 0 && !char.IsWhiteSpace(first) ? at : start;
            firstEnd = depth == 0 && start >= 0 && firstEnd < 0 && (isCombinator || first == ',') ? at : firstEnd;
            if (depth == 0 && first == ',')
            {
                confined.Add($"{css[start..firstEnd]}{Scope}{css[firstEnd..at]}, {Scope} {css[start..at]}");
                (start, firstEnd) = (-1, -1);
            }

            depth += first switch { '(' or '[' => 1, ')' or ']' => -1, _ => 0 };
        }

        return string.Join(", ", confined);
    }

    /// <summary>An escape, a string or one character.</summary>
    [GeneratedRegex("""\\[0-9a-fA-F]{1,6}\s?|\\.|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|.""", RegexOptions.Singleline)]
    private static partial Regex Token();

    [GeneratedRegex(@"(?<!\\)@([\w:.-]+)\s*$")]
    private static partial Regex AttributeSuffix();

    [GeneratedRegex(@"::[\w()-]+\s*$")]
    private static partial Regex PseudoElement();
}
