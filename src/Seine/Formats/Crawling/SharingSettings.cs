using System.Runtime.CompilerServices;
using Seine.Sharing;
using static Seine.Crawling.Setting;
using static Seine.Crawling.SettingTypes;

namespace Seine.Crawling;

/// <summary>The settings for running a crawl on several machines, and for watching it there.</summary>
internal static class SharingSettings
{
    private static readonly SettingType<HostShard> Shard = new("I/N", HostShard.Parse, shard => shard.ToString());

    public static Setting[] All { get; } =
    [
        Shared("redis", Text("HOST:PORT"), "Work on a shared crawl through this Redis.",
            s => s.Redis, (s, v) => s with { Redis = v }),
        Shared("name", Text("NAME"), "The shared crawl's name.", s => s.Name, (s, v) => s with { Name = v }),
        Shared("lease", Duration, "How long a silent worker keeps its URLs.", s => s.Lease, (s, v) => s with { Lease = v }),
        Shared("redis-ca", Text("FILE"), "Use TLS, and trust this authority's certificate.",
            s => s.RedisAuthority, (s, v) => s with { RedisAuthority = v }) with { IsPath = true },
        Shared("redis-shards", Number.Or("auto"), "The parts into which a new crawl's keys are cut.",
            s => s.RedisShards, (s, v) => s with { RedisShards = v }),
        Shared("local-duplicates", Switch, "Keep no sketches in Redis; leave that matching to merge.",
            s => s.LocalDuplicates, (s, v) => s with { LocalDuplicates = v }),
        Shared("change-settings", Switch, "Make these settings the shared crawl's.",
            s => s.ChangeSettings, (s, v) => s with { ChangeSettings = v }) with { IsRemembered = false },
        Shared("shard", Shard.Or("none"), "Without Redis: crawl part I of N of the hosts.",
            s => s.Shard, (s, v) => s with { Shard = v }),
        Shared("crossover", Switch, "When the shard is done, follow its links into others.",
            s => s.Crossover, (s, v) => s with { Crossover = v }),
        Of("metrics", Text("[ADDRESS:]PORT"), "Serve Prometheus metrics here.", o => o.Metrics, (o, v) => o with { Metrics = v })
            with { IsRemembered = false },
    ];

    private static Setting Shared<T>(
        string name, SettingType<T> type, string help,
        Func<SharingOptions, T> get, Func<SharingOptions, T, SharingOptions> set,
        [CallerArgumentExpression(nameof(get))] string getter = "") =>
        Of(name, type, help, o => get(o.Sharing), (o, value) => o with { Sharing = set(o.Sharing, value) }, getter);
}
