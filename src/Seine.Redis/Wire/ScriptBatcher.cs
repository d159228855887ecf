using StackExchange.Redis;

namespace Seine.Redis.Wire;

/// <summary>
/// Calls one script on one set of keys, in order. One call is on the wire at a time, and the operations that gather meanwhile
/// go together in the next, so the busier a worker is, the less each costs. Any thread may use it.
/// </summary>
/// <param name="opening">The first three arguments of each call; see frame.lua.</param>
internal sealed class ScriptBatcher(RedisConnection link, Script script, RedisKey[] keys, Func<RedisValue[]> opening)
{
    private const int MostInOneCall = 1_000;

    private readonly Queue<Batch> waiting = new();
    private bool isSending;
    private long answeredMark;

    public Script Script => script;

    /// <summary>Is handed what the script says after its results, before any caller is.</summary>
    public Action<RedisResult>? OnEpilogue { get; init; }

    public bool HasDeferred => waiting.Count > 0;

    public async Task<RedisResult> CallAsync(string operation, params RedisValue[] arguments) =>
        (await Send(operation, [arguments]).ConfigureAwait(false))[0];

    /// <summary>Calls an operation once for each set of arguments.</summary>
    public async Task<RedisResult[]> CallEachAsync(string operation, IEnumerable<RedisValue[]> calls) =>
        [.. (await Task.WhenAll(calls.Chunk(MostInOneCall).Select(part => Send(operation, part))).ConfigureAwait(false))
            .SelectMany(results => results)];

    /// <summary>Lets an operation ride with the next call.</summary>
    public void Defer(string operation, params RedisValue[] arguments)
    {
        lock (waiting)
        {
            waiting.Enqueue(new Batch(operation, [arguments], null));
        }
    }

    private Task<RedisResult[]> Send(string operation, RedisValue[][] calls)
    {
        var done = new TaskCompletionSource<RedisResult[]>(TaskCreationOptions.RunContinuationsAsynchronously);
        bool wasSending;
        lock (waiting)
        {
            waiting.Enqueue(new Batch(operation, calls, done));
            (wasSending, isSending) = (isSending, true);
        }

        _ = wasSending ? null : PumpAsync();
        return done.Task;
    }

    private async Task PumpAsync()
    {
        while (Take() is [_, ..] batches)
        {
            try
            {
                var mark = link.Journal?.NextMark() ?? 0;
                var replies = await link.RunAsync(script, keys, ArgumentsOf(batches, mark)).ConfigureAwait(false);
                answeredMark = mark;
                OnEpilogue?.Invoke(replies[batches.Count]);
                for (var i = 0; i < batches.Count; i++)
                {
                    var results = (RedisResult[])replies[i]!;
                    link.Journal?.Add(this, mark, batches[i].Operation, batches[i].Calls, results);
                    batches[i].Done?.SetResult(results);
                }
            }
            catch (ServerBehindException behind)
            {
                ReplayBefore(batches, behind.Mark);
            }
            catch (Exception e)
            {
                batches.ForEach(batch => batch.Done?.TrySetException(e));
            }
        }
    }

    private void ReplayBefore(List<Batch> refused, long mark)
    {
        answeredMark = mark;
        var lost = link.Journal!.TakeAfter(this, mark).Select(call => new Batch(call.Operation, [call.Arguments], null));
        lock (waiting)
        {
            List<Batch> all = [.. lost, .. refused, .. waiting];
            waiting.Clear();
            all.ForEach(waiting.Enqueue);
        }
    }

    private List<Batch> Take()
    {
        List<Batch> batches = [];
        lock (waiting)
        {
            for (var calls = 0; calls < MostInOneCall && waiting.TryDequeue(out var batch); calls += batch.Calls.Length)
            {
                batches.Add(batch);
            }

            isSending = batches.Count > 0;
        }

        return batches;
    }

    private RedisValue[] ArgumentsOf(List<Batch> batches, long mark)
    {
        var field = link.Journal is { } journal ? $"mark {script.Kind} {journal.Worker}" : "";
        List<RedisValue> arguments = [.. opening(), field, answeredMark, mark];
        foreach (var (operation, calls, _) in batches)
        {
            arguments.AddRange([operation, calls[0].Length, calls.Length]);
            Array.ForEach(calls, call => arguments.AddRange(call));
        }

        return [.. arguments];
    }

    private sealed record Batch(string Operation, RedisValue[][] Calls, TaskCompletionSource<RedisResult[]>? Done);
}
