using Seine.Catalog;
using Seine.Crawling;
using Seine.Duplicates;

namespace Seine.Web.Serving;

/// <summary>
/// Keeps the indexes up to date on a thread of its own, so that no request has to. While a crawl runs, it works for about
/// a twenty-fifth of the time.
/// </summary>
internal sealed class Indexer(ServeOptions options) : IDisposable
{
    public const int IdleRatio = 24;

    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(200);

    private readonly FolderConnections folder = new(options.Folder, options.Time);
    private readonly FolderConnections similarFolder = new(options.Folder, options.Time);
    private readonly FolderLayout layout = new(options.Folder);
    private readonly Lock similarSync = new();
    private SimilarPages? similar;
    private string? indexed;
    private bool isWarm;

    /// <summary>The visit that the indexes have reached.</summary>
    public long LastIndexedVisit { get; private set; }

    /// <summary>Makes the indexes' files before any request can race to do so.</summary>
    public void Prepare()
    {
        _ = (folder.Search, folder.Browse);

        // A search for similar pages reads a thousand texts from all over the file.
        CatalogQueries.MapIntoMemory(similarFolder.Crawl.Database);
    }

    /// <summary>All requests share one finder, because it holds its index in memory.</summary>
    public IReadOnlyList<SimilarPage> Similar(Func<SimilarPages, IReadOnlyList<SimilarPage>> search)
    {
        lock (similarSync)
        {
            return search(similar ??= new SimilarPages(similarFolder.Crawl));
        }
    }

    public void Run(CancellationToken stop)
    {
        for (var delay = TimeSpan.Zero; !stop.WaitHandle.WaitOne(delay);)
        {
            try
            {
                var (started, isCrawling) = (options.Time.GetTimestamp(), FolderLock.IsHeld(layout));
                var hasMore = Step(isCrawling);
                var until = options.Time.GetElapsedTime(started) * (1 + IdleRatio);
                while (isCrawling && options.Time.GetElapsedTime(started) < until && !stop.WaitHandle.WaitOne(PollInterval))
                {
                    isCrawling = FolderLock.IsHeld(layout);
                }

                delay = hasMore ? TimeSpan.Zero : PollInterval;
            }
            catch (Exception error)
            {
                options.OnNotice?.Invoke(
                    $"The indexes are behind, and will be tried again in a minute: {ErrorText.WithFlags(error.Message)}");
                delay = TimeSpan.FromMinutes(1);
            }
        }
    }

    public void Dispose()
    {
        folder.Dispose();
        similarFolder.Dispose();
    }

    /// <summary>Returns whether work is left.</summary>
    private bool Step(bool isCrawling)
    {
        var (revision, last) = (folder.Revision, folder.LastVisit);
        if (indexed != revision)
        {
            LastIndexedVisit = Math.Min(folder.Browse.Follower.Step(), folder.Search.Follower.Step());
            if (LastIndexedVisit < last)
            {
                return true;
            }

            (indexed, isWarm) = (revision, false);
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
