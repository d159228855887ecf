using System.Globalization;
using System.Text.Json;
using Seine.Catalog;
using Seine.Units;
using Fields = System.Collections.Generic.IReadOnlyDictionary<string, System.Collections.Generic.IReadOnlyList<string>>;

namespace Seine.Exporting;

internal sealed record Column(string Name, Type Type, Func<Page, object?> Value);

/// <summary>A page's fields, under the same names in JSON, CSV and Parquet. New ones go at the end.</summary>
internal static class PageColumns
{
    public static IReadOnlyList<Column> All { get; } =
    [
        Of("url", page => page.Url),
        Of("status", page => page.Status),
        Of("content_type", page => page.ContentType),
        Of("fetched_at", page => (DateTimeOffset?)page.FetchedAt),
        Of("depth", page => (int?)page.Depth),
        Of("referrer", page => page.Referrer),
        Of("redirect_to", page => page.RedirectTo),
        Of("title", page => page.Title),
        Of("text", page => page.Text),
        Of("digest", page => page.Digest),
        // As text, because JSON readers round a number of 64 bits.
        Of("simhash", page => page.SimHash?.ToString("x16", CultureInfo.InvariantCulture)),
        Of("duplicate_of", page => page.DuplicateOf),
        Of("similarity", page => page.Similarity),
        Of("fields", page => page.Fields),
        Of("description", page => page.Description),
        Of("language", page => page.Language),
        Of("published", page => page.Published),
        Of("canonical", page => page.Canonical),
        Of("noindex", page => (bool?)page.NoIndex),
        Of("length", page => (long?)page.Length),
        Of("error", page => page.Error?.Code),
        Of("error_detail", page => page.Error?.Detail),
        Of("relevance", page => page.Relevance),
        Of("problem", page => page.Problem),
    ];

    public static string? AsText(object? value) => value switch
    {
        DateTimeOffset time => Times.Rfc3339(time),
        bool flag => flag ? "true" : "false",
        Fields fields => FieldsJson.Write(fields),
        _ => value is null ? null : Convert.ToString(value, CultureInfo.InvariantCulture),
    };

    public static void WriteJson(Utf8JsonWriter json, Page page)
    {
        foreach (var column in All)
        {
            json.WritePropertyName(column.Name);
            switch (column.Value(page))
            {
                case (int or long or double or bool or Fields) and var value:
                    json.WriteRawValue(AsText(value) ?? "null", skipInputValidation: true);
                    break;
                case var value:
                    json.WriteStringValue(AsText(value));
                    break;
            }
        }
    }

    private static Column Of<T>(string name, Func<Page, T> value) => new(name, typeof(T), page => value(page));
}
