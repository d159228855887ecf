using Seine.Catalog;
using Seine.Redis.Frontier;
using Seine.Redis.Wire;
using StackExchange.Redis;

namespace Seine.Redis.Workers;

/// <summary>What only Redis knows to be missing from a shared crawl.</summary>
internal static class SharedGaps
{
    public static async Task<List<SharedGap>> ReadAsync(CrawlStore store, RedisFrontier frontier)
    {
        var found = await Task.WhenAll(frontier.Shards.Select(ReadAsync)).ConfigureAwait(false);
        var folders = (string[])(await store.Crawl.CallAsync("listUnchecked").ConfigureAwait(false))!;
        return
        [
            .. found.SelectMany(gaps => gaps).Concat(folders.Select(folder => new SharedGap(SharedGap.Unchecked, 1, folder)))
                .GroupBy(gap => gap.Code, (_, gaps) => gaps.First() with { Count = gaps.Sum(gap => gap.Count) }),
        ];
    }

    private static async Task<List<SharedGap>> ReadAsync(Shard shard)
    {
        static string UrlOf(RedisResult rest) => UrlCodec.ReadRest((byte[])rest!).Url.Href;

        var waiting = await shard.Batcher.CallAsync("anyWaiting").ConfigureAwait(false);
        var counts = shard.State!.Counts;
        List<SharedGap> gaps = waiting.IsNull ? [] : [new(SharedGap.Queued, counts.Queued + counts.Leased, UrlOf(waiting))];
        RedisValue cursor = 0;
        do
        {
            var aside = await shard.Batcher.CallAsync("countSetAside", cursor).ConfigureAwait(false);
            gaps.AddRange((long)aside[1] == 0 ? [] : [new(SharedGap.SetAside, (long)aside[1], UrlOf(aside[2]), $"{aside[3]}")]);
            cursor = (RedisValue)aside[0];
        }
        while (cursor != 0);
        return gaps;
    }
}
