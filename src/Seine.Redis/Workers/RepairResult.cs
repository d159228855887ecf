namespace Seine.Redis.Workers;

/// <summary>What a repair put right.</summary>
public sealed record RepairResult
{
    internal RepairResult(long queued, long markedDone) => (Queued, MarkedDone) = (queued, markedDone);

    /// <summary>The URLs that a folder's pages link to, and that Redis had no word of.</summary>
    public long Queued { get; }

    /// <summary>The pages that a folder holds, and that Redis would have had fetched again.</summary>
    public long MarkedDone { get; }
}
