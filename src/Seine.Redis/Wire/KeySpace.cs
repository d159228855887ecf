using System.IO.Hashing;
using System.Runtime.InteropServices;
using System.Text.RegularExpressions;
using StackExchange.Redis;

namespace Seine.Redis.Wire;

/// <summary>
/// A crawl's keys. Those of one shard share a hash tag, so a script may use them together. The tags are picked so that the
/// shards lie evenly along the cluster's slots: a master holds as large a part of the shards as of the slots.
/// </summary>
internal sealed partial class KeySpace
{
    public const int MostShards = 4_096;

    private const int Slots = 16_384;

    private static readonly string[] CrawlKeys = ["record", "orders", "standing", "workers"];
    private static readonly string[] FrontierKeys =
        ["urls", "queue", "delayed", "leases", "parked", "hosts", "resting", "due", "aside"];
    private static readonly string[] TokenKeys = ["pools", "holders", "addresses"];
    private static readonly string[] MapKeys = Array.ConvertAll(Enum.GetNames<Map>(), name => name.ToLowerInvariant());

    private readonly string name;
    private readonly int[] tags;

    public KeySpace(string name, int shards)
    {
        (this.name, tags) = (name, new int[shards]);
        for (var (tag, missing) = (1, shards); missing > 0; tag++)
        {
            // Only the middle of a shard's stretch of slots will do, so that masters with equal stretches get equal numbers.
            var (shard, offset) = Math.DivRem(SlotOf($"{tag}") * shards, Slots);
            if (tags[shard] == 0 && offset is >= Slots / 4 and < Slots * 3 / 4)
            {
                (tags[shard], missing) = (tag, missing - 1);
            }
        }
    }

    public int Shards => tags.Length;

    /// <summary>The record, the command log, the standing commands (pause and exclusions) and the workers.</summary>
    /// <exception cref="InputException">The name cannot be used.</exception>
    public static RedisKey[] OfCrawl(string? name) => name is not null && ValidName().IsMatch(name)
        ? Array.ConvertAll(CrawlKeys, kind => new RedisKey($"seine:{name}:{{{name}}}:{kind}"))
        : throw new InputException(
            "A shared crawl needs a SharingOptions.Name of up to 64 letters, digits, dots, hyphens and underscores.");

    public static string ChannelOf(string name) => $"seine:{name}:news";

    public int ShardOf(string text) => ShardOf(MemoryMarshal.AsBytes(text.AsSpan()));

    public int ShardOf(ReadOnlySpan<byte> bytes) => (int)(XxHash3.HashToUInt64(bytes) % (uint)Shards);

    public RedisKey[] Frontier(int shard) => Of(shard, FrontierKeys);

    public RedisKey[] Tokens(int shard) => Of(shard, TokenKeys);

    public RedisKey[] Maps(int shard) => Of(shard, MapKeys);

    public RedisKey[] All(int shard) => Of(shard, [.. FrontierKeys, .. TokenKeys, .. MapKeys]);

    /// <summary>CRC-16/XMODEM, as the Redis Cluster specification has it.</summary>
    private static int SlotOf(string tag)
    {
        var crc = 0;
        foreach (var character in tag)
        {
            crc ^= character << 8;
            for (var bit = 0; bit < 8; bit++)
            {
                crc = ((crc << 1) ^ ((crc & 0x8000) == 0 ? 0 : 0x1021)) & 0xFFFF;
            }
        }

        return crc % Slots;
    }

    private RedisKey[] Of(int shard, string[] kinds) =>
        [.. kinds.Prepend("state").Select(kind => new RedisKey($"seine:{name}:{{{tags[shard]}}}:{kind}"))];

    [GeneratedRegex(@"^[A-Za-z0-9._-]{1,64}\z")]
    private static partial Regex ValidName();
}

/// <summary>The plain maps that each shard has.</summary>
internal enum Map
{
    Robots,
    FailedRobots,
    Links,
    Contents,
    Bands,
}
