using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;

namespace Seine.Parsing;

/// <summary>One named selector.</summary>
internal sealed record Field(string Name, CssQuery Query);

/// <summary>A <see cref="FieldTemplate"/> with its pattern and selectors parsed.</summary>
internal sealed record FieldRule(Regex Pattern, IReadOnlyList<Field> Fields)
{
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

    private static Field ParseField(string pattern, string name, string text) =>
        CssQuery.Find(text) is { } query && !text.TrimStart().StartsWith('@')
            ? new Field(name, query)
            : throw new InputException(
                $"The field '{name}' for '{pattern}' has '{text}', which is not a CSS selector. {CssQuery.Hint}");
}
