namespace Seine.Sharing;

/// <summary>How a crawl is shared between machines: through Redis, or by splitting the hosts. By default it is not.</summary>
public sealed record SharingOptions
{
    private const int MostRedisShards = 4_096;

    /// <summary>
    /// <c>HOST:PORT</c>, several with commas between, or <c>redis://USER:PASSWORD@HOST:PORT/DATABASE</c> (<c>rediss://</c> for
    /// TLS). A login is taken out of it and never stored. It may also stand in SEINE_REDIS_USER and SEINE_REDIS_PASSWORD.
    /// </summary>
    public string? Redis
    {
        get;
        init
        {
            var start = value?.IndexOf("://", StringComparison.Ordinal) is >= 0 and var scheme ? scheme + "://".Length : 0;
            (field, RedisLogin) = value?.LastIndexOf('@') is { } end && end >= start
                ? (value[..start] + value[(end + 1)..], value[start..end])
                : (value, null);
        }
    }

    /// <summary>The crawl's name on Redis: up to 64 letters, digits, dots, hyphens and underscores.</summary>
    public string? Name { get; init; }

    /// <summary>
    /// How long the URLs of a worker that has gone silent wait before others get them. 60 s by default; at least 1 s.
    /// </summary>
    public TimeSpan Lease { get; init; } = TimeSpan.FromSeconds(60);

    /// <summary>The path of the certificate of the authority that signed Redis's own. Giving one turns TLS on.</summary>
    public string? RedisAuthority { get; init; }

    /// <summary>The parts into which a new crawl's keys are cut, up to 4,096. By default, 16 for each master.</summary>
    public int? RedisShards { get; init; }

    /// <summary>
    /// Keeps no sketches in Redis, which saves most of its memory. Duplicates across workers then wait for a merge.
    /// </summary>
    public bool LocalDuplicates { get; init; }

    /// <summary>Makes this worker's settings those of the shared crawl. No other worker may be running.</summary>
    public bool ChangeSettings { get; init; }

    /// <summary>The part of the hosts that this process crawls, with no word to the others. By default, all.</summary>
    public HostShard? Shard { get; init; }

    /// <summary>Lets a shard that has run out of its own URLs follow links into the others.</summary>
    public bool Crossover { get; init; }

    /// <summary>
    /// The run queues URLs that are safe only in its own hands, as those of watches are. So it takes a shared crawl for itself.
    /// </summary>
    internal bool RunsAlone { get; init; }

    internal string? RedisLogin { get; private init; }

    /// <exception cref="InputException">The settings do not go together.</exception>
    internal void Validate()
    {
        Require.That(
            Redis is not null || Name is null,
            "SharingOptions.Name names a crawl on Redis. Say where that is with SharingOptions.Redis.");
        Require.That(
            Redis is null || Name is not null,
            "A crawl on Redis needs a name that all its workers give. Set SharingOptions.Name.");
        Require.That(
            Redis is null || Shard is null,
            "SharingOptions.Shard is for crawls without Redis, which shares the hosts by itself.");
        Require.That(!Crossover || Shard is not null, "SharingOptions.Crossover needs SharingOptions.Shard.");
        Require.That(Lease.TotalSeconds is >= 1 and <= 86_400, "SharingOptions.Lease must be at least 1s and at most 1d.");
        Require.InRange("SharingOptions.RedisShards", RedisShards, 1, MostRedisShards);
    }
}
