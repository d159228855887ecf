using System.Text.Json;
using System.Text.Json.Nodes;

namespace Seine.Crawling;

/// <summary>Reads the stored items that are a <typeparamref name="T"/>. As JSON or as objects, that is all of them.</summary>
internal sealed class ItemReader<T>
{
    private readonly bool takesAll = typeof(T) == typeof(object) || typeof(T) == typeof(JsonElement)
        || typeof(T) == typeof(JsonNode);

    private readonly Dictionary<string, Type> types = (typeof(T).IsSealed ? [] : typeof(T).Assembly.GetTypes())
        .Where(typeof(T).IsAssignableFrom).Prepend(typeof(T)).DistinctBy(ItemJson.KindOf).ToDictionary(ItemJson.KindOf);

    public bool Takes(string kind) => kind != ItemStore.PageKind && (takesAll || types.ContainsKey(kind));

    /// <exception cref="SeineException">The type has changed since the item was stored.</exception>
    public T Read(StoredItem item)
    {
        try
        {
            return (T)JsonSerializer.Deserialize(item.Json, takesAll ? typeof(T) : types[item.Kind], ItemJson.Options)!;
        }
        catch (JsonException e)
        {
            throw new SeineException($"A stored {item.Kind} does not fit that type as it is now: {e.Message}", e);
        }
    }
}
