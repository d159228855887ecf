using Seine.Catalog;
using Seine.Freshness;

namespace Seine.Hosting;

/// <summary>When a hosted crawl is recrawled. It goes by the folder, or an app that restarts often would never recrawl.</summary>
internal sealed record RecrawlSchedule(TimeSpan Interval, RecrawlMode Mode)
{
    public static bool HasUnfinishedRecrawl(string path)
    {
        try
        {
            using var folder = CrawlFolder.Open(path);
            return folder.Database.Number("SELECT 1 FROM rounds WHERE is_open") is not null;
        }
        catch (InputException)
        {
            // It holds no crawl yet, or something that the first run will report.
            return false;
        }
    }

    /// <summary>When the last recrawl started, or else the crawl.</summary>
    public static DateTimeOffset LastStart(string path)
    {
        using var folder = CrawlFolder.Open(path);
        return folder.Database.First(
            "SELECT coalesce((SELECT max(started_at) FROM rounds), min(started_at)) FROM runs", row => row.TimeOrNull(0))!.Value;
    }

    public DateTimeOffset After(DateTimeOffset start) =>
        Interval < DateTimeOffset.MaxValue - start ? start + Interval : DateTimeOffset.MaxValue;
}
