namespace Seine.Redis.Workers;

/// <summary>Whether a worker is at work.</summary>
public enum WorkerState
{
    /// <summary>It was heard from in the last few seconds.</summary>
    Running,

    /// <summary>It ended in good order.</summary>
    Left,

    /// <summary>It went silent: it was killed, is frozen or cannot reach Redis.</summary>
    Lost,
}

/// <summary>One worker of a shared crawl, as it last reported. The counts are its folder's, over all its runs.</summary>
public sealed class WorkerStatus
{
    private readonly WorkerReport report;

    internal WorkerStatus(string name, WorkerState state, TimeSpan silence, WorkerReport report) =>
        (Name, State, Silence, this.report) = (name, state, silence, report);

    /// <summary>Its machine and its folder.</summary>
    public string Name { get; }

    /// <summary>Whether it is at work.</summary>
    public WorkerState State { get; }

    /// <summary>The time since it was last heard from.</summary>
    public TimeSpan Silence { get; }

    /// <summary>The URLs that answered it.</summary>
    public long Pages => report.Pages;

    /// <summary>Those that answered with a 2xx status.</summary>
    public long Successes => report.Successes;

    /// <summary>The URLs that failed or answered with a status of 400 or more.</summary>
    public long Errors => report.Errors;

    /// <summary>Its pages that repeat one of its own or, going by their sketches, another worker's.</summary>
    public long Duplicates => report.Duplicates;

    /// <summary>The payload bytes that its last run received.</summary>
    public long Bytes => report.Bytes;

    /// <summary>Over the last few seconds; 0 unless it runs.</summary>
    public double PagesPerSecond => State == WorkerState.Running ? report.PagesPerSecond : 0;
}
