namespace Seine.Parsing;

/// <summary>Names the values to take from the pages whose URL matches a pattern.</summary>
/// <param name="UrlPattern">A regular expression, found anywhere in the URL.</param>
/// <param name="Selectors">A CSS selector for each field. End one with <c>@name</c> to take that attribute.</param>
public sealed partial record FieldTemplate(string UrlPattern, IReadOnlyDictionary<string, string> Selectors)
{
    /// <summary>
    /// A CSS selector for the rows of a listing, such as <c>.product</c>. Each field then has one value for each row: its first
    /// match in that row, or an empty string. By default a field holds all its matches on the page.
    /// </summary>
    public string? Rows { get; init; }
}
