namespace Seine.Visiting;

/// <summary>The responses that a crash would lose. No request starts while there are <see cref="Limit"/> of them.</summary>
internal sealed class UncommittedResponses
{
    public const int Limit = 256;

    private TaskCompletionSource shrunk = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private int count;

    public bool IsFull => Volatile.Read(ref count) >= Limit;

    public void Add() => Interlocked.Increment(ref count);

    public void Remove(int committed)
    {
        Interlocked.Add(ref count, -committed);
        Interlocked.Exchange(ref shrunk, new(TaskCreationOptions.RunContinuationsAsynchronously)).SetResult();
    }

    public async ValueTask WaitForRoomAsync(CancellationToken cancellation)
    {
        for (var next = Volatile.Read(ref shrunk); IsFull; next = Volatile.Read(ref shrunk))
        {
            await next.Task.WaitAsync(cancellation);
        }
    }
}
