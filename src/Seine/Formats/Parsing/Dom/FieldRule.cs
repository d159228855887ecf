using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;

namespace Seine.Parsing;

/// <summary>One named selector, and that of its rows if it has any.</summary>
internal sealed record Field(string Name, CssQuery Query, CssQuery? Rows);

/// <summary>A <see cref="FieldTemplate"/> with its pattern and selectors parsed.</summary>
internal sealed record FieldRule(Regex Pattern, IReadOnlyList<Field> Fields)
{
    private static readonly ConditionalWeakTable<FieldTemplate, FieldRule> Parsed = [];

    /// <exception cref="InputException">The pattern or a selector cannot be read.</exception>
    public static FieldRule Of(FieldTemplate template) => Parsed.GetValue(template, static template =>
    {
        var (pattern, rows) = (ParsePattern(template.UrlPattern), ParseRows(template));
        return new(
            pattern, [.. template.Selectors.Select(field => ParseField(template.UrlPattern, field.Key, field.Value, rows))]);
    });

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

    private static CssQuery? ParseRows(FieldTemplate template) => template.Rows is not { } text ? null
        : CssQuery.Find(text) is { Attribute: null } rows ? rows
        : throw new InputException(
            $"The row selector for '{template.UrlPattern}' is '{text}', which is not a CSS selector of elements. "
            + "Write one such as '.product'.");

    // A bare @name is an attribute of the row itself.
    private static Field ParseField(string pattern, string name, string text, CssQuery? rows) =>
        CssQuery.Find(text) is { } query && (rows is not null || !text.TrimStart().StartsWith('@'))
            ? new Field(name, query, rows)
            : throw new InputException(
                $"The field '{name}' for '{pattern}' has '{text}', which is not a CSS selector. {CssQuery.Hint}");
}
