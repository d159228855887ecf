using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using AngleSharp.Css.Dom;
using AngleSharp.Css.Parser;

namespace Seine.Parsing;

/// <summary>One named selector, and the attribute to take in place of the text.</summary>
internal sealed record Field(string Name, ISelector Selector, string? Attribute);

/// <summary>A <see cref="FieldTemplate"/> with its pattern and selectors parsed.</summary>
internal sealed partial record FieldRule(Regex Pattern, IReadOnlyList<Field> Fields)
{
    private const int LongestSelector = 1000;

    private static readonly ConditionalWeakTable<FieldTemplate, FieldRule> Parsed = [];

    /// <exception cref="InputException">The pattern or a selector cannot be read.</exception>
    public static FieldRule Of(FieldTemplate template) => Parsed.GetValue(template, static template => new FieldRule(
        ParsePattern(template.UrlPattern),
        [.. template.Selectors.Select(field => ParseField(template.UrlPattern, field.Key, field.Value))]));

    private static Regex ParsePattern(string pattern)
    {
        try
        {
            return new Regex(pattern, RegexOptions.NonBacktracking | RegexOptions.CultureInvariant);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            throw new InputException(
                $"The URL pattern '{pattern}' of a field template cannot be used: {error.Message} "
                + "Write a regular expression without back-references or look-arounds, such as '/products/.*'.",
                error);
        }
    }

    private static Field ParseField(string pattern, string name, string text)
    {
        var attribute = AttributeSuffix().Match(text);
        var css = attribute.Success ? text[..attribute.Index] : text;

        // A pseudo-element is valid CSS, but selects nothing that holds a value.
        var isUsable = css.Length <= LongestSelector && !string.IsNullOrWhiteSpace(css) && !PseudoElement().IsMatch(css);
        return isUsable && new CssSelectorParser().ParseSelector(css) is { } selector
            ? new Field(name, selector, attribute.Success ? attribute.Groups[1].Value : null)
            : throw new InputException(
                $"The field '{name}' for '{pattern}' has '{text}', which is not a CSS selector. "
                + "Write one such as 'h1.title' for an element's text, or 'a.next@href' for its attribute.");
    }

    [GeneratedRegex(@"(?<!\\)@([\w:.-]+)\s*$")]
    private static partial Regex AttributeSuffix();

    [GeneratedRegex(@"::[\w()-]+\s*$")]
    private static partial Regex PseudoElement();
}
