using System.Text.Json;
using System.Text.Json.Serialization;
using Seine.Redis.Frontier;
using Seine.Redis.Wire;

namespace Seine.Redis.Workers;

/// <summary>
/// Tells the others that this worker runs and how it fares. It beats by itself, so a busy worker does not seem dead.
/// </summary>
internal sealed class Heartbeat(CrawlStore store, string id, string name) : IAsyncDisposable
{
    /// <summary>The position of a worker that is still adding its own seeds.</summary>
    private const long Seeding = -1;

    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan Lifetime = TimeSpan.FromSeconds(6);

    private readonly SemaphoreSlim beatRequested = new(0);
    private Task? beating;
    private volatile bool hasStopped;

    public required Action<WorkerPosition> OnPosition { private get; init; }

    public WorkerReport Report { get; set; } = new();

    /// <summary>Redis has lost writes, and this worker has yet to say that its own are back.</summary>
    public bool IsInDoubt { get; set; }

    /// <summary>How many of the crawl's commands this worker has carried out.</summary>
    public long Position
    {
        get;
        set
        {
            if (Interlocked.Exchange(ref field, value) != value)
            {
                BeatNow();
            }
        }
    } = Seeding;

    public static async Task<List<WorkerStatus>> ListAsync(CrawlStore store) =>
    [
        .. ((StackExchange.Redis.RedisResult[])(await store.Crawl.CallAsync("listWorkers").ConfigureAwait(false))!)
            .Select(worker => new WorkerStatus(
                $"{worker[0]}", (WorkerState)(int)worker[1], TimeSpan.FromMicroseconds((long)worker[2]),
                JsonSerializer.Deserialize((byte[])worker[3]!, ReportJson.Default.WorkerReport)!))
            .OrderBy(worker => worker.Name, StringComparer.Ordinal),
    ];

    /// <summary>Returns how many workers run, this one among them.</summary>
    public async Task<int> StartAsync()
    {
        var workers = await BeatAsync(Lifetime);
        beating = Task.Run(KeepBeatingAsync);
        return workers;
    }

    public void BeatNow()
    {
        if (beatRequested.CurrentCount == 0)
        {
            beatRequested.Release();
        }
    }

    public async Task LeaveAsync()
    {
        await DisposeAsync();
        await BeatAsync(TimeSpan.Zero);
    }

    public async ValueTask DisposeAsync()
    {
        hasStopped = true;
        BeatNow();
        await (beating ?? Task.CompletedTask).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    // A fault ends the beat in silence, since the crawl's own calls meet it too.
    private async Task KeepBeatingAsync()
    {
        while (!hasStopped)
        {
            await BeatAsync(Lifetime);
            await beatRequested.WaitAsync(Interval);
        }
    }

    private async Task<int> BeatAsync(TimeSpan lifetime)
    {
        var report = JsonSerializer.SerializeToUtf8Bytes(Report, ReportJson.Default.WorkerReport);
        var reply = await store.Crawl.CallAsync("beat", id, name, ScriptBatching.Microseconds(lifetime), Position, report);
        var running = (string[])reply[0]!;
        IsInDoubt = (bool)reply[1];
        OnPosition(new WorkerPosition(running.Count(other => string.CompareOrdinal(other, id) < 0), Math.Max(running.Length, 1)));
        return running.Length;
    }
}

internal sealed record WorkerReport(
    long Pages = 0, long Successes = 0, long Errors = 0, long Duplicates = 0, long Bytes = 0, double PagesPerSecond = 0);

[JsonSerializable(typeof(WorkerReport))]
internal sealed partial class ReportJson : JsonSerializerContext;
