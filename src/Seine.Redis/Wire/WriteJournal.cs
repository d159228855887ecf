using Seine.Frontier;
using StackExchange.Redis;

namespace Seine.Redis.Wire;

/// <summary>
/// A worker's latest writes, to be sent again to a server that has lost them. Each call leaves a rising mark beside the keys that
/// it changes, so the mark that a server still has says exactly which calls it lacks. Any thread may use it.
/// </summary>
internal sealed class WriteJournal(string worker)
{
    private const long MostBytes = 32 << 20;
    private const int BytesOfAValue = 48;

    private readonly Queue<Entry> entries = new();
    private long bytes;
    private long rewinds;

    // From the clock, so that a folder's marks go on rising in its next run.
    private long lastMark = TimeProvider.System.GetUtcNow().ToUnixTimeMilliseconds() * 1_000;

    public string Worker => worker;

    /// <summary>How often some keys were found to have gone back in time.</summary>
    public long Rewinds => Volatile.Read(ref rewinds);

    public long NextMark() => Interlocked.Increment(ref lastMark);

    /// <summary>Notes calls of an operation that Redis has acknowledged.</summary>
    public void Add(ScriptBatcher sender, long mark, string operation, RedisValue[][] calls, RedisResult[] results)
    {
        lock (entries)
        {
            for (var i = 0; i < calls.Length; i++)
            {
                if (ReplayOf(sender.Script, operation, results[i]) is { } replay)
                {
                    var size = calls[i].Sum(value => BytesOfAValue + (value.IsInteger ? 0 : value.Length())) + BytesOfAValue;
                    entries.Enqueue(new Entry(sender, mark, replay, calls[i], size));
                    bytes += size;
                }
            }

            while (bytes > MostBytes)
            {
                bytes -= entries.Dequeue().Size;
            }
        }
    }

    /// <summary>Takes out what a sender wrote after a mark, in order, as the operations that write it again.</summary>
    public List<(string Operation, RedisValue[] Arguments)> TakeAfter(ScriptBatcher sender, long mark)
    {
        List<(string, RedisValue[])> lost = [];
        lock (entries)
        {
            for (var left = entries.Count; left > 0; left--)
            {
                var entry = entries.Dequeue();
                if (entry.Sender == sender && entry.Mark > mark)
                {
                    lost.Add((entry.Operation, entry.Arguments));
                    bytes -= entry.Size;
                }
                else
                {
                    entries.Enqueue(entry);
                }
            }
        }

        Interlocked.Increment(ref rewinds);
        return lost;
    }

    /// <summary>Null for a call that changed nothing, or nothing that lasts longer than a lease.</summary>
    private static string? ReplayOf(Script script, string operation, RedisResult result) => operation switch
    {
        "add" when (Admission)(int)result != Admission.Known => operation,
        "settle" when !result.IsNull => "settleAgain",
        "release" when script == Script.Tokens && !result.IsNull => "spendAgain",
        "schedule" or "remove" or "post" or "put" or "spend" or "settleAgain" or "spendAgain" => operation,
        _ => null,
    };

    private readonly record struct Entry(ScriptBatcher Sender, long Mark, string Operation, RedisValue[] Arguments, long Size);
}
