using Seine.Catalog;
using Seine.Crawling;
using Seine.Redis;
using Seine.Redis.Workers;
using Seine.Sharing;
using Seine.Steering;

namespace Seine.Web.Serving;

/// <summary>The crawl at one moment. Rates are over the last few seconds.</summary>
internal sealed record Sample(
    DateTimeOffset At, long Pages, long Bytes, long Queued, long Duplicates, double PagesPerSecond, double BytesPerSecond);

/// <param name="Shared">All workers of the crawl, if it is on Redis.</param>
/// <param name="Samples">A second apart while the crawl runs, oldest first.</param>
internal sealed record StatusSnapshot(CrawlStatus Status, SharedStatus? Shared, Sample Now, IReadOnlyList<Sample> Samples)
{
    public bool IsRunning => Status.IsRunning || Shared?.Workers.Any(worker => worker.State == WorkerState.Running) == true;

    public bool IsPaused => Shared?.IsPaused ?? Status.IsPaused;
}

/// <summary>Reads the crawl's counts once a second for all requests, whichever process runs it.</summary>
internal sealed class StatusMonitor(ServeOptions options) : IAsyncDisposable
{
    private const int MostSamples = 300;
    private const int RateWindow = 3;

    private readonly FolderConnections folder = new(options.Folder, options.Time);
    private readonly Lock sync = new();
    private readonly List<Sample> history = [];
    private RedisCrawl? redis;
    private SharedStatus? shared;

    public StatusSnapshot Latest { get => field ?? Read(); private set; }

    /// <summary>Why the folder or its Redis cannot be read, or null.</summary>
    public string? Problem { get; private set; }

    private SharingOptions? Sharing =>
        options.Sharing ?? (Latest.Status.Membership is null ? null : CrawlOptions.Remembered(options.Folder).Sharing);

    public async Task<CrawlControl> OpenControlAsync() =>
        Sharing is { } sharing ? await RedisCrawl.ConnectAsync(sharing) : CrawlControl.Open(options.Folder);

    /// <summary>Reads the folder now.</summary>
    public StatusSnapshot Read()
    {
        lock (sync)
        {
            var (status, at) = (folder.Crawl.Status(), options.Time.GetUtcNow());
            var now = shared is null
                ? new Sample(at, status.Pages, status.LastRun?.Bytes ?? 0, status.Queued, status.Duplicates, 0, 0)
                : new Sample(
                    at, shared.Pages, shared.Workers.Sum(worker => worker.Bytes), shared.Queued + shared.Leased,
                    shared.Workers.Sum(worker => worker.Duplicates), 0, 0);
            return Latest = Extend(new StatusSnapshot(status, shared, now, []));
        }
    }

    public async Task RunAsync(CancellationToken stop)
    {
        while (!stop.IsCancellationRequested)
        {
            var cost = TimeSpan.Zero;
            try
            {
                var started = options.Time.GetTimestamp();
                _ = Read();
                cost = options.Time.GetElapsedTime(started);
                redis ??= Sharing is { } sharing ? await RedisCrawl.ConnectAsync(sharing, stop) : null;
                (shared, Problem) = (redis is null ? null : await redis.StatusAsync(), null);
            }
            catch (Exception error)
            {
                (shared, Problem) = (null, ErrorText.WithFlags(error.Message));
            }

            // Counting a million hosts takes a while, and is then done less often.
            await Task.Delay(TimeSpan.FromSeconds(Math.Clamp(cost.TotalSeconds * 50, 1, 5)), options.Time, stop)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    public async ValueTask DisposeAsync()
    {
        folder.Dispose();
        await (redis?.DisposeAsync() ?? default);
    }

    /// <summary>While nothing happens no sample is added, so the charts of a crawl stay when it has ended.</summary>
    private StatusSnapshot Extend(StatusSnapshot snapshot)
    {
        var now = snapshot.Now;
        if (history is [.., var last] && now.At - last.At < TimeSpan.FromSeconds(0.9))
        {
            var rates = snapshot.IsRunning ? last : now;
            now = now with { PagesPerSecond = rates.PagesPerSecond, BytesPerSecond = rates.BytesPerSecond };
        }
        else if (!snapshot.IsRunning && history is [.., { PagesPerSecond: 0 } idle] && idle.Pages == now.Pages)
        {
            history[^1] = now;
        }
        else
        {
            if (history.TakeLast(RateWindow).FirstOrDefault(one => now.At - one.At < TimeSpan.FromSeconds(6)) is { } before)
            {
                var seconds = (now.At - before.At).TotalSeconds;
                now = now with
                {
                    PagesPerSecond = Math.Max(0, now.Pages - before.Pages) / seconds,
                    BytesPerSecond = Math.Max(0, now.Bytes - before.Bytes) / seconds,
                };
            }

            history.Add(now);
            history.RemoveRange(0, Math.Max(0, history.Count - MostSamples));
        }

        return snapshot with { Now = now, Samples = [.. history] };
    }
}
