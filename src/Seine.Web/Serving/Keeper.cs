using Seine.Catalog;
using Seine.Duplicates;

namespace Seine.Web.Serving;

/// <summary>
/// Keeps the indexes up to the catalog on a thread of its own, so that no request has to. While a crawl runs, it works for about
/// a twenty-fifth of the time.
/// </summary>
internal sealed class Keeper(ServeOptions options) : IDisposable
{
    public const int RestPerWork = 24;

    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(200);

    private readonly Desk desk = new(options.Folder, options.Time);
    private readonly Desk similarDesk = new(options.Folder, options.Time);
    private readonly FolderLayout layout = new(options.Folder);
    private readonly Lock similarGate = new();
    private SimilarPages? similar;
    private string? indexed;
    private bool isWarm;

    /// <summary>The visit that the indexes have reached.</summary>
    public long Reached { get; private set; }

    /// <summary>Makes the indexes' files before any request can race to do so.</summary>
    public void Prepare()
    {
        _ = (desk.Search, desk.Browse);

        // A search for similar pages reads a thousand texts from all over the file.
        CatalogQueries.MapIntoMemory(similarDesk.Crawl.Database);
    }

    /// <summary>All requests share one finder, because it holds its index in memory.</summary>
    public IReadOnlyList<SimilarPage> Similar(Func<SimilarPages, IReadOnlyList<SimilarPage>> search)
    {
        lock (similarGate)
        {
            return search(similar ??= new SimilarPages(similarDesk.Crawl));
        }
    }

    public void Run(CancellationToken stop)
    {
        for (var rest = TimeSpan.Zero; !stop.WaitHandle.WaitOne(rest);)
        {
            try
            {
                var (started, isCrawling) = (options.Time.GetTimestamp(), FolderLock.IsHeld(layout));
                var hasMore = Step(isCrawling);
                var until = options.Time.GetElapsedTime(started) * (1 + RestPerWork);
                while (isCrawling && options.Time.GetElapsedTime(started) < until && !stop.WaitHandle.WaitOne(Tick))
                {
                    isCrawling = FolderLock.IsHeld(layout);
                }

                rest = hasMore ? TimeSpan.Zero : Tick;
            }
            catch (Exception error)
            {
                options.OnNotice?.Invoke($"The indexes are behind, and will be tried again in a minute: {error.Message}");
                rest = TimeSpan.FromMinutes(1);
            }
        }
    }

    public void Dispose()
    {
        desk.Dispose();
        similarDesk.Dispose();
    }

    /// <summary>Returns whether work is left.</summary>
    private bool Step(bool isCrawling)
    {
        var (edition, last) = (desk.Edition, desk.LastVisit);
        if (indexed != edition)
        {
            Reached = Math.Min(desk.Browse.Follower.Step(), desk.Search.Follower.Step());
            if (Reached < last)
            {
                return true;
            }

            (indexed, isWarm) = (edition, false);
        }
        else if (!isWarm && !isCrawling)
        {
            // The second search builds the finder's index, and each later one adds what is new.
            _ = Similar(pages => [.. pages.ToText("seine", top: 1), .. pages.ToText("seine", top: 1)]);
            isWarm = true;
        }

        return false;
    }
}
