using Seine.Frontier;
using Seine.Redis.Wire;
using StackExchange.Redis;

namespace Seine.Redis.Frontier;

/// <summary>What a shard said at the end of its last reply.</summary>
/// <param name="DueAt">When it will have something to lease, on this worker's stopwatch. Null if it has no work at all.</param>
/// <param name="Turn">The place in line of its first due host, or of one that fell due just then.</param>
/// <param name="Work">Grows with every change of a URL's state.</param>
/// <param name="CommandsSeen">The most commands that a worker had seen when it called.</param>
internal sealed record ShardState(
    TimeSpan ReceivedAt, TimeSpan? DueAt, long Turn, long Work, long CommandsSeen, FrontierCounts Counts);

/// <summary>One shard of the frontier, and when it is next worth asking for a lease.</summary>
internal sealed class Shard
{
    // A token is the shard's own, which is a time, beside the shard's number.
    private const long TokenEpoch = 1_700_000_000_000_000;

    private readonly Lock gate = new();
    private TimeSpan? wakeAt = TimeSpan.Zero;

    public Shard(CrawlStore store, int number, string worker, Func<long> commandsSeen)
    {
        Number = number;
        RedisValue sender = $"{KeySpace.ChannelOf(store.Name)} {worker} {number}";
        Batcher = new ScriptBatcher(
            store.Connection, Script.Frontier, store.Keys.Frontier(number), () => [store.Id, sender, commandsSeen()])
        {
            OnEpilogue = Receive,
        };
    }

    public static TimeSpan Now => TimeProvider.System.GetElapsedTime(0);

    public int Number { get; }

    public ScriptBatcher Batcher { get; }

    public ShardState? State { get; private set; }

    /// <summary>It gave all the leases that were last asked of it, and had more due.</summary>
    public bool HadMore { get; set; }

    /// <summary>The earliest of what its last reply said and what wake-ups have said since.</summary>
    public TimeSpan? DueAt
    {
        get
        {
            lock (gate)
            {
                return Earlier(State?.DueAt, wakeAt);
            }
        }
    }

    public long TokenFrom(long own) => ((own - TokenEpoch) * KeySpace.MostShards) + Number;

    public static long OwnToken(Lease lease) => (lease.Token / KeySpace.MostShards) + TokenEpoch;

    /// <summary>Notes that it may have something to lease after a wait.</summary>
    public void Wake(TimeSpan wait)
    {
        lock (gate)
        {
            wakeAt = Earlier(wakeAt, Now + wait);
        }
    }

    /// <summary>Comes before a call and not after its reply, so that an older reply never hides a newer wake-up.</summary>
    public void ForgetWakeups()
    {
        lock (gate)
        {
            wakeAt = null;
        }
    }

    private static TimeSpan? Earlier(TimeSpan? a, TimeSpan? b) => b < a ? b : a ?? b;

    private void Receive(RedisResult epilogue)
    {
        var (now, said) = (Now, (long[])epilogue!);
        TimeSpan? dueAt = said[0] < 0 ? null : now + TimeSpan.FromMicroseconds(said[0]);
        State = new ShardState(now, dueAt, said[1], said[2], said[3], new(said[4], said[5], said[6]));
    }
}
