using StackExchange.Redis;

namespace Seine.Redis.Wire;

internal static class ScriptBatching
{
    /// <summary>
    /// Calls an operation for each item on the item's own batcher, all batchers at once. The results keep the items' order.
    /// </summary>
    public static async Task<RedisResult[]> ScatterAsync<T>(
        string operation, IReadOnlyList<T> items, Func<T, ScriptBatcher> batcherOf, Func<T, RedisValue[]> argumentsOf)
    {
        var results = new RedisResult[items.Count];
        await Task.WhenAll(Enumerable.Range(0, items.Count).GroupBy(i => batcherOf(items[i])).Select(async share =>
        {
            var replies = await share.Key.CallEachAsync(operation, share.Select(i => argumentsOf(items[i])))
                .ConfigureAwait(false);
            foreach (var (i, reply) in share.Zip(replies))
            {
                results[i] = reply;
            }
        })).ConfigureAwait(false);
        return results;
    }

    /// <summary>A duration as the scripts take it. It is rounded up, so that no wait comes out shorter.</summary>
    public static long Microseconds(TimeSpan duration) =>
        (long)Math.Ceiling(Math.Min(duration.TotalMicroseconds, TimeSpan.FromDays(36_500).TotalMicroseconds));
}
