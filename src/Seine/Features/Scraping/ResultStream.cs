using System.Collections.Concurrent;
using System.Threading.Channels;

namespace Seine.Crawling;

/// <summary>
/// Carries pages or items from the crawl loop to a program's loop. One counts as delivered only when the program comes back for
/// the next, since a break cannot be told from a failure.
/// </summary>
/// <param name="takes">Whether the program wants this kind of result.</param>
internal sealed class ResultStream(Func<string, bool> takes)
{
    private const int TakenBetweenWakes = 64;

    private readonly Channel<(long Id, object Result)> offered = Channel.CreateUnbounded<(long, object)>();
    private long inHand;

    /// <summary>Is raised on the program's thread, when the crawl should look at <see cref="Delivered"/>.</summary>
    public event Action? Progressed;

    public ConcurrentQueue<long> Delivered { get; } = [];

    /// <summary>The id of the result that the program is working on, or 0.</summary>
    public long InHand => Volatile.Read(ref inHand);

    public bool Takes(string kind) => takes(kind);

    public void Offer(long id, object result) => offered.Writer.TryWrite((id, result));

    /// <summary>Null at the end, and once cancelled.</summary>
    public async ValueTask<object?> NextAsync(CancellationToken cancellation)
    {
        if (Interlocked.Exchange(ref inHand, 0) is not 0 and var done)
        {
            Delivered.Enqueue(done);
            if (offered.Reader.Count % TakenBetweenWakes == 0)
            {
                Progressed?.Invoke();
            }
        }

        // A cancelled crawl soon closes the stream.
        if (!await offered.Reader.WaitToReadAsync(CancellationToken.None).ConfigureAwait(false)
            || cancellation.IsCancellationRequested || !offered.Reader.TryRead(out var next))
        {
            return null;
        }

        Volatile.Write(ref inHand, next.Id);
        return next.Result;
    }

    public async Task CloseAfterAsync(Task crawl)
    {
        try
        {
            await crawl.ConfigureAwait(false);
        }
        finally
        {
            offered.Writer.Complete();
        }
    }
}
