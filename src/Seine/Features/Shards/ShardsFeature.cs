using Seine.Catalog;
using Seine.Crawling;
using Seine.Frontier;
using Seine.Scoping;

namespace Seine.Sharing;

/// <summary>
/// Keeps a process to its own hosts, in the two modes of Cho and Garcia-Molina's "Parallel Crawlers". A firewall follows no link
/// to another shard: nothing is fetched twice, and what only such links reach is missed. Crossover follows them once it has
/// nothing of its own left, so it misses less and overlaps with the others.
/// </summary>
internal sealed class ShardsFeature : IFeature
{
    public const string Code = "other_shard";

    public FeaturePlan? Plan(CrawlPlan plan)
    {
        if (plan.Options.Sharing.Shard is not { } shard)
        {
            return null;
        }

        var foreign = new Reason(Code, $"its host is not in --shard {shard}");
        Reason? Refuse(Candidate candidate) => shard.Holds(candidate.Url.Host) ? null : foreign;
        return new(context => [plan.Options.Sharing.Crossover ? new Crossover(context) : new Firewall(Refuse)])
        {
            LinkRule = Refuse,
        };
    }

    public void Merge(MergeContext merge) => merge.Target.Database.Execute("DELETE FROM skipped WHERE reason = ?1", Code);

    private sealed class Firewall(UrlRule refuse) : ICrawlHooks
    {
        public Reason? Judge(Candidate candidate) => refuse(candidate);
    }

    private sealed class Crossover(CrawlContext context) : ICrawlHooks
    {
        /// <summary>Queues the links that led to other shards. Their seeds stay theirs.</summary>
        public async ValueTask<bool> KeepRunningAsync()
        {
            var crossed = false;
            foreach (var batch in context.Catalog.Skipped.Batches())
            {
                List<Candidate> links =
                    [.. batch.Where(url => url is { Reason: Code, Candidate.Referrer: not null }).Select(url => url.Candidate)];
                links.ForEach(link => context.Catalog.Skipped.Forget(link.Url));
                await context.Frontier.ScheduleAsync(links.ConvertAll(link => link with { Priority = -link.Depth }));
                crossed |= links.Count > 0;
            }

            return crossed;
        }
    }
}
