using System.Globalization;
using Seine.Sharing;
using StackExchange.Redis;

namespace Seine.Redis.Wire;

/// <summary>
/// One crawl on Redis: its record, and the batchers for its shards. The record and every shard carry the crawl's id, and a call
/// with another id is refused. So no worker writes to a crawl that was deleted, or takes one that Redis lost for finished.
/// </summary>
internal sealed class CrawlStore
{
    // Format 2 added guessed links, detours, and commands that take one URL into the scope.
    private const string Format = "2";
    private const int ShardsPerMaster = 16;

    private readonly Dictionary<string, string> record;
    private readonly ScriptBatcher[] tokens;
    private readonly ScriptBatcher[] maps;

    private CrawlStore(RedisConnection link, string name, Dictionary<string, string> record)
    {
        (Connection, Name, this.record) = (link, name, record);
        if (record.GetValueOrDefault("format") is not ("1" or Format))
        {
            throw new InputException(
                $"The crawl {name} on {link.Address} was made by another version of Seine. Use that version.");
        }

        Id = long.Parse(record["id"], CultureInfo.InvariantCulture);
        Keys = new KeySpace(name, int.Parse(record["shards"], CultureInfo.InvariantCulture));
        RedisValue[] opening = [Id, KeySpace.ChannelOf(name), 0];
        Crawl = new ScriptBatcher(link, Script.Crawl, KeySpace.OfCrawl(name), () => opening);
        var shards = Enumerable.Range(0, Keys.Shards).ToList();
        tokens = [.. shards.Select(shard => new ScriptBatcher(link, Script.Tokens, Keys.Tokens(shard), () => opening))];
        maps = [.. shards.Select(shard => new ScriptBatcher(link, Script.Maps, Keys.Maps(shard), () => opening))];
    }

    public RedisConnection Connection { get; }

    public string Name { get; }

    public long Id { get; }

    public KeySpace Keys { get; }

    public ScriptBatcher Crawl { get; }

    public string Settings => record["settings"];

    public IReadOnlyList<ScriptBatcher> AllMaps => maps;

    /// <summary>All but the frontier's.</summary>
    public IEnumerable<ScriptBatcher> Batchers => [Crawl, .. tokens, .. maps];

    public static async Task<CrawlStore?> FindAsync(RedisConnection link, string? name)
    {
        var key = KeySpace.OfCrawl(name)[0];
        var fields = await link.RunAsync(redis => redis.HashGetAllAsync(key)).ConfigureAwait(false);
        return fields is [] ? null : new CrawlStore(link, name!, fields.ToStringDictionary());
    }

    /// <summary>Of the workers that start together, the first makes the crawl and the others get that one.</summary>
    public static async Task<CrawlStore> FindOrMakeAsync(
        RedisConnection link, SharingOptions options, string settings, long? id = null)
    {
        var shards = options.RedisShards
            ?? Math.Clamp(link.Masters.Length * ShardsPerMaster, ShardsPerMaster, KeySpace.MostShards);
        var fields = await link.RunAsync(
            Script.Open, KeySpace.OfCrawl(options.Name),
            [0, "id", id ?? Random.Shared.NextInt64(), "format", Format, "shards", shards, "settings", settings, "phase", "new"]);
        return new CrawlStore(
            link, options.Name!, fields.ToDictionary().ToDictionary(field => field.Key, field => $"{field.Value}"));
    }

    public static InputException Missing(RedisConnection link, string? name, string advice) =>
        new($"There is no crawl named {name} on Redis at {link.Address}. {advice}");

    public ScriptBatcher TokensOf(string pool) => tokens[Keys.ShardOf(pool)];

    public ScriptBatcher MapsOf(string field) => maps[Keys.ShardOf(field)];

    public ScriptBatcher MapsOf(byte[] field) => maps[Keys.ShardOf(field)];

    /// <summary>
    /// Readies a crawl to be written to. Shards are made only for a new crawl or to repair one, since their loss must show.
    /// </summary>
    public async Task PrepareAsync(bool repair = false)
    {
        if (record["phase"] == "deleting")
        {
            throw new InputException(
                $"The crawl {Name} is being deleted. If that was cut short, call CrawlControl.DeleteAsync again.");
        }

        var worker = Connection.Journal?.Worker ?? "";
        if (record["format"] != Format
            && (string?)await Crawl.CallAsync("upgrade", Format, worker).ConfigureAwait(false) is { } old)
        {
            throw new InputException(
                $"The worker {old} runs the crawl {Name} with an older Seine, which would misread newer URLs. Stop it first.");
        }

        if (repair || record["phase"] == "new")
        {
            await OnEachShardAsync(keys => Connection.RunAsync(Script.Open, keys, [1, "id", Id])).ConfigureAwait(false);
            await NoteAsync("phase", "open").ConfigureAwait(false);
        }
    }

    public Task NoteAsync(string field, string value) => Crawl.CallAsync("note", field, record[field] = value);

    /// <summary>The record goes last, so that a deletion that was cut short can be run again.</summary>
    public async Task DeleteAsync()
    {
        await NoteAsync("phase", "deleting").ConfigureAwait(false);
        await OnEachShardAsync(UnlinkAsync).ConfigureAwait(false);
        await UnlinkAsync(KeySpace.OfCrawl(Name)).ConfigureAwait(false);
    }

    private Task UnlinkAsync(RedisKey[] keys) => Connection.RunAsync(redis => redis.KeyDeleteAsync(keys));

    private Task OnEachShardAsync(Func<RedisKey[], Task> action) =>
        Task.WhenAll(Enumerable.Range(0, Keys.Shards).Select(shard => action(Keys.All(shard))));
}
