namespace Seine.Parsing;

/// <summary>Field templates as the values of two settings. A line break keeps a URL pattern apart from what follows it.</summary>
internal static class FieldText
{
    public static string OfField(string urlPattern, string name, string selector) => $"{urlPattern}\n{name}={selector}";

    /// <summary>The row selector of the fields with this pattern, or of all fields.</summary>
    public static string OfRows(string? urlPattern, string selector) =>
        (urlPattern is null ? "" : $"{urlPattern}\n") + selector.ReplaceLineEndings(" ");

    public static string[] Fields(IEnumerable<FieldTemplate> templates) =>
        [.. Flatten(templates).Select(field => OfField(field.Pattern, field.Name, field.Selector))];

    /// <summary>Field by field, because two templates with one pattern may have different rows.</summary>
    public static string[] Rows(IEnumerable<FieldTemplate> templates) =>
    [
        .. from field in Flatten(templates)
           where field.Rows is not null
           select OfRows($"{field.Pattern}\n{field.Name}", field.Rows!),
    ];

    /// <summary>Replaces the fields. Each keeps the rows that it had, and a new one takes those of its pattern.</summary>
    /// <exception cref="InputException">A value is not of the form NAME=SELECTOR.</exception>
    public static FieldTemplate[] WithFields(IEnumerable<FieldTemplate> templates, IEnumerable<string> values)
    {
        var old = Flatten(templates).ToLookup(field => field.Pattern);
        return Group(
            from value in values
            let field = ReadField(value)
            let model = old[field.Pattern].OrderByDescending(other => other.Name == field.Name).FirstOrDefault()
            select field with { Rows = model?.Rows });
    }

    /// <summary>Replaces the row selectors. Of several for one field, the last wins.</summary>
    /// <exception cref="InputException">A row selector has no fields.</exception>
    public static FieldTemplate[] WithRows(IEnumerable<FieldTemplate> templates, IEnumerable<string> values)
    {
        var fields = Flatten(templates).Select(field => field with { Rows = null }).ToList();
        foreach (var parts in values.Select(value => value.Split('\n', 3)))
        {
            bool Applies(Entry field) =>
                (parts.Length < 2 || parts[0] == field.Pattern) && (parts.Length < 3 || parts[1] == field.Name);

            if (parts.Length < 3 && !fields.Exists(Applies))
            {
                throw new InputException(parts.Length == 1
                    ? $"there are no fields to take from the rows '{parts[0]}'. Name one, such as price=.price."
                    : $"no fields have the URL pattern '{parts[0]}'. Spell it as in the heading of its [fields] table.");
            }

            fields = fields.ConvertAll(field => Applies(field) ? field with { Rows = parts[^1] } : field);
        }

        return Group(fields);
    }

    private static IEnumerable<Entry> Flatten(IEnumerable<FieldTemplate> templates) => templates.SelectMany(template =>
        template.Selectors.Select(field => new Entry(template.UrlPattern, field.Key, field.Value, template.Rows)));

    private static FieldTemplate[] Group(IEnumerable<Entry> fields) =>
    [
        .. from field in fields
           group field by (field.Pattern, field.Rows) into template
           let selectors = template.GroupBy(field => field.Name).ToDictionary(same => same.Key, same => same.Last().Selector)
           select new FieldTemplate(template.Key.Pattern, selectors) { Rows = template.Key.Rows },
    ];

    private static Entry ReadField(string text)
    {
        var (pattern, field) = text.Split('\n', 2) is [var first, var rest] ? (first, rest) : ("", text);
        return field.Split('=', 2, StringSplitOptions.TrimEntries) is [var name, var selector]
            ? new(pattern, name, selector, null)
            : throw new InputException($"'{field}' is not of the form NAME=SELECTOR, such as price=.price.");
    }

    private sealed record Entry(string Pattern, string Name, string Selector, string? Rows);
}
