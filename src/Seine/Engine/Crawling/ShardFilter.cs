using Seine.Frontier;
using Seine.Sharing;

namespace Seine.Crawling;

/// <summary>
/// Keeps a process to its own hosts, in the two modes of Cho and Garcia-Molina's "Parallel Crawlers". A firewall follows no link
/// to another shard: nothing is fetched twice, and what only such links reach is missed. Crossover follows them once it has
/// nothing of its own left, so it misses less and overlaps with the others.
/// </summary>
internal sealed class ShardFilter(HostShard shard)
{
    public const string Code = "other_shard";

    private readonly Reason foreign = new(Code, $"its host is not in --shard {shard}");

    public Reason? Judge(Candidate candidate) => shard.Holds(candidate.Url.Host) ? null : foreign;

    /// <summary>
    /// Queues the links that stopped at the border, and returns whether there were any. Others' seeds stay theirs.
    /// </summary>
    public static async ValueTask<bool> CrossAsync(CrawlParts parts)
    {
        var crossed = false;
        foreach (var batch in parts.Catalog.Skipped.Batches())
        {
            List<Candidate> links =
                [.. batch.Where(url => url is { Reason: Code, Candidate.Referrer: not null }).Select(url => url.Candidate)];
            links.ForEach(link => parts.Catalog.Skipped.Forget(link.Url));
            await parts.Frontier.ScheduleAsync(links.ConvertAll(link => link with { Priority = -link.Depth }));
            crossed |= links.Count > 0;
        }

        return crossed;
    }
}
