using Seine.Crawling;
using Seine.Fetching;
using Seine.Frontier;
using Seine.Visiting;

namespace Seine.Rendering;

/// <summary>The policy of <c>--render</c>: every HTML page goes through a browser tab.</summary>
/// <param name="perPage">How many of a page's requests may be under way at once.</param>
/// <param name="deadline">The time that a page's requests may take together. Zero means no limit.</param>
internal sealed class PageRendering(Renderer renderer, int perPage, TimeSpan deadline) : ICrawlHooks, IAsyncDisposable
{
    public async ValueTask<RenderedPage?> RenderAsync(FetchTurn turn, Response response, Subrequests subrequests)
    {
        if (turn.Candidate.Role != UrlRole.Page || !Renderer.CanRender(response))
        {
            return null;
        }

        // A page in the browser counts as in flight. Left uncommitted, it could hold up the very requests that it waits for.
        turn.Report(new VisitResult(null));
        var (slots, spentTicks) = (new SemaphoreSlim(perPage), 0L);

        // The host is kept until there is a tab, so that pages are fetched no faster than they are rendered.
        return await renderer.RenderAsync(turn.Candidate.Url, response, GateAsync, turn.FreeHost, turn.Stop);

        async Task<Response?> GateAsync(FetchRequest request, CancellationToken cancellation)
        {
            await slots.WaitAsync(cancellation);
            try
            {
                return deadline > TimeSpan.Zero && Volatile.Read(ref spentTicks) > deadline.Ticks
                    ? null
                    : await subrequests.FetchAsync(
                        turn, request, time => Interlocked.Add(ref spentTicks, time.Ticks), cancellation);
            }
            finally
            {
                slots.Release();
            }
        }
    }

    public ValueTask DisposeAsync() => renderer.DisposeAsync();
}
