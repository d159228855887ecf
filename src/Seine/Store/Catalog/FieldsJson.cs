using System.Text.Json;
using System.Text.Json.Serialization;
using Fields = System.Collections.Generic.IReadOnlyDictionary<string, System.Collections.Generic.IReadOnlyList<string>>;

namespace Seine.Catalog;

/// <summary>Named lists of strings, as the catalog stores a page's fields and a crawl's settings.</summary>
[JsonSerializable(typeof(Fields), TypeInfoPropertyName = "Fields")]
internal sealed partial class FieldsJson : JsonSerializerContext
{
    public static string? Write(Fields? fields) => fields is null ? null : JsonSerializer.Serialize(fields, Default.Fields);

    public static Fields? Read(string? json) => json is null ? null : JsonSerializer.Deserialize(json, Default.Fields);
}
