namespace Seine.Crawling;

/// <summary>Something that the loop does now and then, such as reporting progress.</summary>
internal sealed record PeriodicTask(TimeSpan Interval, Func<ValueTask> RunAsync)
{
    public long LastRun { get; set; }
}
