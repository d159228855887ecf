using System.Collections.Concurrent;

namespace Seine.Bench.PowerCuts;

internal sealed class PowerCutsBenchmark : IBenchmark
{
    private const int StatesAfterFault = 8;

    public string Name => "power-cuts";

    public string Summary => "[STATES] [FAULTS|all] [SEED] [JOB...]: power cuts and disk errors under every command that writes";

    public async Task<bool> RunAsync(string[] arguments)
    {
        var everyCall = arguments.ElementAtOrDefault(1) == "all";
        int Number(int place, int usual) => arguments.Length > place ? int.Parse(arguments[place], null) : usual;
        var (states, faults, seed) = (Number(0, 10_000), everyCall ? int.MaxValue : Number(1, 300), Number(2, 1));
        await Command.OutputAsync(Command.Need, "gcc", "libc6-dev");
        using var recorder = new Recorder();
        List<Recording> runs = [];
        foreach (var name in arguments.Length > 3 ? arguments[3..] : recorder.Jobs.Select(job => job.Name))
        {
            runs.Add(await recorder.RecordAsync(name));
        }

        Console.WriteLine($"{"Job",-14}{"Writes",8}{"Syncs",8}{"Names",8}{"States",8}{"Faults",8}{"States",8}{"Wrong",8}");
        var (random, wrongs, inAll) = (new Random(seed), new List<string>(), (States: 0, Faults: 0, StatesAfter: 0));
        var chosen = runs.SelectMany(run => Fault.In(run.Events, everyCall).Select(fault => (run.Job.Name, Fault: fault)))
            .OrderBy(_ => random.Next()).Take(faults).ToLookup(each => each.Name, each => each.Fault);

        // A short trace has few distinct states, so those go first and leave their share to the rest.
        foreach (var (index, run) in runs.OrderBy(run => run.Events.Count).Index())
        {
            var found = new ConcurrentQueue<string>();
            var share = (states - inAll.States) / (runs.Count - index);
            var cuts = await CutAsync(recorder, run.States(new(seed)).Take(share), found);
            var (injected, after) = await InjectAsync(recorder, run, chosen[run.Job.Name], seed, found);
            inAll = (inAll.States + cuts, inAll.Faults + injected, inAll.StatesAfter + after);
            var calls = string.Concat("wsn".Select(call => $"{run.Events.Count(each => each.Call == call),8}"));
            Console.WriteLine($"{run.Job.Name,-14}{calls}{cuts,8}{injected,8}{after,8}{found.Count,8}");
            found.Take(8).ToList().ForEach(wrong => Console.WriteLine($"  WRONG {wrong}"));
            wrongs.AddRange(found);
        }

        Console.WriteLine(
            $"{inAll.States:N0} power-cut states; {inAll.Faults:N0} faults, and {inAll.StatesAfter:N0} states after them; "
            + $"{wrongs.Count:N0} wrong.");
        var unnoticed = 0;
        foreach (var (job, path) in Controls.All.Where(control => runs.Exists(run => run.Job.Name == control.Job)))
        {
            var wrong = await Controls.FirstWrongAsync(recorder, job, path, new(seed));
            unnoticed += wrong is null ? 1 : 0;
            Console.WriteLine($"Without the sync of {path}: {wrong ?? $"{job} is NOT NOTICED to fail"}");
        }

        return wrongs.Count == 0 && unnoticed == 0;
    }

    private static async Task<int> CutAsync(Recorder recorder, IEnumerable<CutState> states, ConcurrentQueue<string> wrongs)
    {
        var count = 0;
        await Parallel.ForEachAsync(states, async (state, _) =>
        {
            Interlocked.Increment(ref count);
            if (await state.CheckAsync(recorder.Layer) is { } wrong)
            {
                wrongs.Enqueue(wrong);
            }
        });
        return count;
    }

    private static async Task<(int Faults, int States)> InjectAsync(
        Recorder recorder, Recording run, IEnumerable<Fault> faults, int seed, ConcurrentQueue<string> wrongs)
    {
        var (injected, states) = (0, 0);
        var twoForEachCore = new ParallelOptions { MaxDegreeOfParallelism = 2 * Environment.ProcessorCount };
        await Parallel.ForEachAsync(faults, twoForEachCore, async (fault, _) =>
        {
            var faulted = await recorder.InjectAsync(run, fault);
            var (count, found) = await faulted.CheckAsync(recorder.Layer, StatesAfterFault, new(seed + fault.Number));
            found.ForEach(wrongs.Enqueue);
            Interlocked.Add(ref injected, faulted.Point < 0 ? 0 : 1);
            Interlocked.Add(ref states, count);
        });
        return (injected, states);
    }
}
