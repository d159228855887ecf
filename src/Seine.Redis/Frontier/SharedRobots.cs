using System.Text.Json;
using System.Text.Json.Serialization;
using Seine.Frontier;
using Seine.Redis.Wire;
using StackExchange.Redis;

namespace Seine.Redis.Frontier;

/// <summary>
/// The one copy of each robots.txt. Those that could not be fetched lie apart, so that they can be forgotten together.
/// </summary>
[JsonSerializable(typeof(RobotsCopy))]
[JsonSourceGenerationOptions(DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingDefault)]
internal sealed partial class SharedRobots : JsonSerializerContext
{
    public static async Task<RobotsCopy?> FindAsync(CrawlStore store, string origin)
    {
        var copies = await store.MapsOf(origin)
            .CallEachAsync("get", [[(int)Map.Robots, origin], [(int)Map.FailedRobots, origin]]);
        return Array.Find(copies, copy => !copy.IsNull) is { } json
            ? JsonSerializer.Deserialize((byte[])json!, Default.RobotsCopy)
            : null;
    }

    public static Task SaveAsync(CrawlStore store, string origin, RobotsCopy copy)
    {
        RedisValue json = JsonSerializer.SerializeToUtf8Bytes(copy, Default.RobotsCopy);
        var (here, notHere) = copy.Cause is null ? (Map.Robots, Map.FailedRobots) : (Map.FailedRobots, Map.Robots);
        return store.MapsOf(origin).CallEachAsync("put", [[(int)here, origin, json], [(int)notHere, origin, ""]]);
    }

    public static Task ForgetFailuresAsync(CrawlStore store) =>
        Task.WhenAll(store.AllMaps.Select(batcher => batcher.CallAsync("clear", (int)Map.FailedRobots)));
}
