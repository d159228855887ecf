namespace Seine.Crawling;

/// <summary>
/// Hands a program what is committed and not yet delivered. A result enters the queue in its page's transaction, and leaves it
/// only after the program has had it. The run does not finish before that, so what the program does in its loop still reaches the
/// run.
/// </summary>
internal sealed class ResultDelivery(CrawlContext context, ResultStream stream) : ICrawlHooks, IDisposable
{
    private const int MostAhead = 256;

    private static readonly TimeSpan CommitInterval = TimeSpan.FromMilliseconds(500);

    private readonly ItemStore store = new(context.Database);
    private long committed;
    private long offered;
    private int ahead;
    private bool hasOffered;
    private bool hasUnsavedDeliveries;

    public IEnumerable<PeriodicTask> Tasks =>
        [new(TimeSpan.Zero, () => Run(Advance)), new(CommitInterval, () => Run(SaveDeliveries))];

    public bool IsPaused => ahead >= MostAhead;

    public ValueTask StartAsync(CancellationToken cancellation) => Run(() => stream.Progressed += context.Loop.Wake);

    public void Complete(long urlId)
    {
        if (stream.Takes(ItemStore.PageKind))
        {
            store.Enqueue(ItemStore.PageKind, urlId);
        }
    }

    public void Committed()
    {
        lock (context.Database.Gate)
        {
            (committed, hasUnsavedDeliveries) = (Math.Max(committed, store.LastQueued), false);
        }

        Advance();
    }

    public ValueTask<bool> KeepRunningAsync()
    {
        Advance();
        lock (context.Database.Gate)
        {
            if (store.LastQueued <= committed)
            {
                return new(ahead > 0);
            }
        }

        context.Loop.RequestCommit();
        return new(true);
    }

    public async ValueTask FinishAsync(CancellationToken cancellation)
    {
        using var hurry = cancellation.Register(context.Loop.Wake);
        for (Advance(); ahead > 0 && !cancellation.IsCancellationRequested; Advance())
        {
            await context.Loop.WaitAsync(CommitInterval);
        }

        if (!hasOffered && !stream.Takes(ItemStore.PageKind) && store.Kinds() is [_, ..] kinds && !kinds.Exists(stream.Takes))
        {
            context.Options.OnNotice?.Invoke(
                $"No item is of the type that was asked for. The hooks emitted {string.Join(", ", kinds)}.");
        }

        // A program that always leaves its loop at once still gets on to the other results.
        store.MoveToEnd(stream.InHand);
    }

    public void Dispose() => stream.Progressed -= context.Loop.Wake;

    private static ValueTask Run(Action action)
    {
        action();
        return default;
    }

    private void SaveDeliveries()
    {
        if (hasUnsavedDeliveries)
        {
            context.Loop.RequestCommit();
        }
    }

    /// <summary>Strikes off what the program has had, and offers it more.</summary>
    private void Advance()
    {
        lock (context.Database.Gate)
        {
            for (; stream.Delivered.TryDequeue(out var id); ahead--)
            {
                store.Dequeue(id);
                hasUnsavedDeliveries = true;
            }

            while (ahead < MostAhead && offered < committed && !context.Interrupted.IsCancellationRequested)
            {
                var batch = store.Queued(offered, committed, MostAhead - ahead);
                batch.Where(row => stream.Takes(row.Kind)).ToList().ForEach(row => Offer(row.Id, row.Kind, row.Reference));
                offered = batch is [.., var last] ? last.Id : committed;
            }
        }
    }

    private void Offer(long id, string kind, long reference)
    {
        object? result = kind == ItemStore.PageKind ? context.Catalog.Schema.Pages.Find(context.Database, reference)
            : store.Find(reference);
        if (result is null)
        {
            store.Dequeue(id);
            return;
        }

        (ahead, hasOffered) = (ahead + 1, true);
        stream.Offer(id, result);
    }
}
