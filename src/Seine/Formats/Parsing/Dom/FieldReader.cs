using Seine.Urls;

namespace Seine.Parsing;

/// <summary>Takes the values of field templates from a page.</summary>
internal static class FieldReader
{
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
            return fields.Count == 0 ? page : page with { Fields = Read(html, fields, page.BaseUrl) };
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            return page with { Refusal = error is InvalidDataException ? error.Message : $"fields not read: {error.Message}" };
        }
    }

    private static Dictionary<string, IReadOnlyList<string>> Read(ReadOnlySpan<byte> html, List<Field> fields, WebUrl baseUrl)
    {
        var budget = DomBuilder.NewBudget();
        var page = HtmlElement.Parse(baseUrl, html, budget);
        var rows = fields.Select(field => field.Rows).OfType<CssQuery>().Distinct()
            .ToDictionary(query => query, query => page.Select(query, budget).ToList());
        return fields.ToDictionary(field => field.Name, IReadOnlyList<string> (field) => field.Rows is null
            ? [.. page.Values(field.Query, budget)]
            : rows[field.Rows].ConvertAll(row => row.Values(field.Query, budget).FirstOrDefault("")));
    }
}
