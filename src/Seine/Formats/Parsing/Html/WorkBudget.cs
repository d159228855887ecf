namespace Seine.Parsing.Html;

/// <summary>Bounds a library's work on one response, from the moments at which it calls back. Use it on one thread.</summary>
internal sealed class WorkBudget(string work, int mebibytes, int seconds)
{
    private readonly long allocatedAtStart = GC.GetAllocatedBytesForCurrentThread();
    private readonly long start = TimeProvider.System.GetTimestamp();

    /// <exception cref="InvalidDataException">The budget is spent. The message is the page's refusal.</exception>
    public void Check()
    {
        if ((GC.GetAllocatedBytesForCurrentThread() - allocatedAtStart) >> 20 >= mebibytes)
        {
            throw new InvalidDataException($"{work} takes more than {mebibytes} MiB");
        }

        if (TimeProvider.System.GetElapsedTime(start).TotalSeconds > seconds)
        {
            throw new InvalidDataException($"{work} takes more than {seconds} s");
        }
    }
}
