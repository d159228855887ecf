using Seine.Similarity.Groups;
using Seine.Similarity.Matching;
using Seine.Similarity.Methods;
using Seine.Similarity.Shards;
using Seine.Similarity.Text;

namespace Seine.Similarity;

/// <summary>
/// Finds the duplicates in a collection of texts. A list is read in place, from several threads. Any other sequence is read
/// once, into a temporary file, so it may be far larger than memory.
/// </summary>
public sealed class Deduplicator
{
    /// <summary>What counts as a duplicate. The default is MinHash at a Jaccard similarity of 0.8.</summary>
    public DuplicateMethod Method { get; init; } = new MinHashMethod();

    /// <summary>Orders the texts, by their indexes, so that the best wins. By default and in a tie, the first.</summary>
    public IComparer<int>? BestFirst { get; init; }

    /// <summary>Called once for each pair of duplicates. A group of n texts can have n(n - 1)/2 of them.</summary>
    public Action<DuplicatePair>? OnPair { get; init; }

    /// <summary>Called often, on the thread that runs the job.</summary>
    public Action<DedupProgress>? OnProgress { get; init; }

    /// <summary>Groups the texts. Taken best first, each joins the best winner that it resembles, or becomes a winner.</summary>
    public Grouping Run(IEnumerable<string> texts, CancellationToken cancellation = default) =>
        Work(texts, whole => Settle(whole, ranked => Method.Start(ranked, ranked.Count)), cancellation);

    /// <summary>Does one part of <see cref="Run"/>. Every shard is given all the texts, and indexes its share of them.</summary>
    /// <param name="number">From 1 to <paramref name="shards"/>.</param>
    public ShardResult RunShard(IEnumerable<string> texts, int number, int shards, CancellationToken cancellation = default)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(number);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(number, shards);
        return Work(texts, whole => ShardSearch.Run(whole, Method, number, shards), cancellation);
    }

    /// <summary>Gives the groups and the pairs that <see cref="Run"/> would, from the results of all the shards.</summary>
    /// <exception cref="InvalidDataException">A shard is missing, or was run on other texts or with another method.</exception>
    public Grouping Join(IEnumerable<string> texts, IEnumerable<ShardResult> shards, CancellationToken cancellation = default) =>
        Work(texts, whole => Settle(whole, ranked => new JoinedMatcher(ranked, Method, [.. shards])), cancellation);

    private Grouping Settle(Corpus whole, Func<Corpus, Matcher> start)
    {
        var ranked = BestFirst is null ? whole : whole.Select([.. Enumerable.Range(0, whole.Count).OrderBy(i => i, BestFirst)]);
        return new GroupAssigner(ranked, start(ranked), OnPair).Settle();
    }

    private T Work<T>(IEnumerable<string> texts, Func<Corpus, T> work, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(texts);
        using var spool = new TextSpool();
        var list = texts as IReadOnlyList<string> ?? spool;
        if (list == spool)
        {
            foreach (var text in texts)
            {
                cancellation.ThrowIfCancellationRequested();
                spool.Add(text);
            }
        }

        void Report(string stage, int done, int total) => OnProgress?.Invoke(new(stage, done, total));
        return work(new Corpus(list, [.. Enumerable.Range(0, list.Count)], Report, cancellation));
    }
}

/// <summary>How far one stage of a job has come.</summary>
/// <param name="Stage">A word to show, such as "Comparing".</param>
/// <param name="Total">0 while it is unknown.</param>
public readonly record struct DedupProgress(string Stage, long Done, long Total);
