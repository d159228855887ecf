namespace Seine.Similarity.Matching;

/// <summary>The texts that one job works on. A text's id is its place in <paramref name="order"/>.</summary>
/// <param name="order">Indexes into <paramref name="texts"/>: all or some of them.</param>
/// <param name="report">Told the stage, and how many of how many texts are through it.</param>
internal sealed class Corpus(
    IReadOnlyList<string> texts, int[] order, Action<string, int, int>? report, CancellationToken cancellation)
{
    private const int Batch = 64;

    public int Count => order.Length;

    /// <summary>Every text of the collection, in its own order.</summary>
    public Corpus Whole => Select([.. Enumerable.Range(0, texts.Count)]);

    public string this[int id] => texts[order[id]] ?? "";

    public int IndexOf(int id) => order[id];

    public Corpus Select(int[] indexes) => new(texts, indexes, report, cancellation);

    /// <summary>Yields the work's result for each id in turn, while all cores work a little way ahead.</summary>
    public IEnumerable<T> Map<T>(string stage, Func<int, T> work, int? count = null)
    {
        var (total, started, done) = (count ?? Count, 0, 0);
        var ahead = new Queue<Task<T[]>>();
        while (done < total)
        {
            for (; started < total && ahead.Count < 2 * Environment.ProcessorCount; started += Batch)
            {
                var ids = Enumerable.Range(started, Math.Min(Batch, total - started));
                ahead.Enqueue(Task.Run(() => ids.Select(work).ToArray(), cancellation));
            }

            foreach (var result in ahead.Dequeue().GetAwaiter().GetResult())
            {
                cancellation.ThrowIfCancellationRequested();
                done++;
                yield return result;
            }

            report?.Invoke(stage, done, total);
        }
    }
}
