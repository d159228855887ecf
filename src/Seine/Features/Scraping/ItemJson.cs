using System.Collections.Concurrent;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;

namespace Seine.Crawling;

/// <param name="Kind">The name of its type, without the namespace, so that moving a type loses no item.</param>
internal sealed record StoredItem(string Kind, string Json);

/// <summary>Items as they are stored.</summary>
internal static class ItemJson
{
    private static readonly ConcurrentDictionary<Type, string> Checked = [];

    public static JsonSerializerOptions Options { get; } = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        IncludeFields = true,
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    public static string KindOf(Type type) => type.Name.StartsWith('<') ? "Anonymous"
        : type.IsGenericType ? $"{type.Name.Split('`')[0]}<{string.Join(',', type.GenericTypeArguments.Select(KindOf))}>"
        : type.Name;

    /// <summary>The first item of each type is read back, so that a type that JSON cannot refill is refused at once.</summary>
    public static StoredItem Write(object item)
    {
        var (type, json) = (item.GetType(), JsonSerializer.Serialize(item, item.GetType(), Options));
        return new(Checked.GetOrAdd(type, _ => SurvivesReading(json, type) ? KindOf(type) : throw Lossy(type)), json);
    }

    private static bool SurvivesReading(string json, Type type)
    {
        try
        {
            return JsonNode.DeepEquals(
                JsonNode.Parse(json),
                JsonSerializer.SerializeToNode(JsonSerializer.Deserialize(json, type, Options), type, Options));
        }
        catch (Exception e) when (e is JsonException or NotSupportedException or InvalidOperationException)
        {
            return false;
        }
    }

    private static InputException Lossy(Type type) => new(
        $"A {KindOf(type)} cannot be read back from JSON whole. Make it a record, or give its properties public setters.");
}
