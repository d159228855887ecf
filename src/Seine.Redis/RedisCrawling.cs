using Seine.Crawling;
using Seine.Redis.Workers;

namespace Seine.Redis;

/// <summary>Makes a crawl one worker of a crawl that is shared through Redis.</summary>
public static class RedisCrawling
{
    /// <summary>These options, set to join a shared crawl, or to start it if they hold seeds and it is not there yet.</summary>
    /// <param name="redis">Where Redis is, as <see cref="Sharing.SharingOptions.Redis"/> takes it.</param>
    /// <param name="name">The name that all the crawl's workers give.</param>
    public static CrawlOptions OnRedis(this CrawlOptions options, string redis, string name) =>
        (options with { Sharing = options.Sharing with { Redis = redis, Name = name } }).OnRedis();

    /// <summary>The same, for options whose <see cref="CrawlOptions.Sharing"/> already names the crawl.</summary>
    public static CrawlOptions OnRedis(this CrawlOptions options) => options with { Coordinate = CrawlJoiner.JoinAsync };
}
