using System.Collections.Concurrent;
using Seine.Testing;

namespace Seine.Bench.PowerCuts;

/// <summary>Runs the jobs under the layer, against a site of its own. One job runs at a time, in many processes.</summary>
internal sealed class Recorder : IDisposable
{
    private const int Killed = 137;

    private readonly SimulatedWeb web = new() { KeepsLog = false };
    private readonly Dictionary<string, Recording> recordings = [];
    private volatile Action? onRequest;
    private volatile int edition;

    public Recorder()
    {
        Jobs = PowerCuts.Jobs.On(web);
        web.Fallback = request =>
        {
            onRequest?.Invoke();
            return PowerCuts.Jobs.PageAt(request.Path, edition);
        };
    }

    public DiskLayer Layer { get; } = new();

    public List<Job> Jobs { get; }

    /// <summary>The job's run with no fault. It is made once, after those that it follows.</summary>
    public async Task<Recording> RecordAsync(string name)
    {
        if (recordings.TryGetValue(name, out var known))
        {
            return known;
        }

        var job = Jobs.Single(each => each.Name == name);
        var start = job.Follows is null ? [] : (await RecordAsync(job.Follows)).After;
        return recordings[name] = await Layer.InFolderAsync(start, async root =>
        {
            job.Prepare(root);
            var told = new ConcurrentQueue<(long, string)>(job.Read(root).Select(fact => (0L, fact)));
            var before = FolderImage.Of(root);

            // The command has its catalog open while it waits for an answer, so this reader never writes behind the layer's back.
            (edition, onRequest) = (job.Edition, () => job.ReadMeanwhile(root).ToList()
                .ForEach(fact => told.Enqueue((TraceLength(root), fact))));
            (await Layer.RunAsync(root, job.Command)).Succeeded();
            onRequest = null;
            var run = Finish(new(job, before, FolderImage.Of(root), [], [.. told], [TraceLength(root)]), root);
            bool IsWritten(string output) => run.After.Keys.Any(path => path.StartsWith(output, StringComparison.Ordinal));
            return job.Outputs.All(IsWritten) ? run : throw new InvalidOperationException($"{name} has left out an output.");
        });
    }

    /// <summary>Runs a job again with one call failed. After a fault at a sync, the same command then runs once more.</summary>
    public Task<FaultedRun> InjectAsync(Recording sound, Fault fault) => Layer.InFolderAsync(sound.Before, async root =>
    {
        edition = sound.Job.Edition;
        var result = await Layer.RunAsync(root, sound.Job.Command, fault);
        List<long> ends = result.ExitCode == 0 ? [TraceLength(root)] : [];
        var cause = fault.Kind == FaultKind.NoSpace ? "make room" : "input/output error";
        var wrong = result.ExitCode == 0 || (result.ExitCode, fault.Kind) == (Killed, FaultKind.Kill) ? null
            : result.ExitCode != 1 || !(result.Errors.Contains(cause) || result.Errors.Contains("the disk may be full"))
                ? $"exit code {result.ExitCode}: {result.Errors.Trim()}"
            : null;
        if (fault.Call == 's' && result.ExitCode != 0)
        {
            var again = await Layer.RunAsync(root, sound.Job.Command);
            ends.AddRange(again.ExitCode == 0 ? [TraceLength(root)] : []);

            // An output that was whole before the fault is rightly not overwritten.
            var isRefused = again.Errors.Contains("already holds a crawl") || again.Errors.Contains("is not empty");
            wrong ??= again.ExitCode == 0 || isRefused ? null : $"the next run exits {again.ExitCode}: {again.Errors.Trim()}";
        }

        var run = Finish(sound with { Acknowledged = sound.Acknowledged.FindAll(each => each.At == 0), Ends = ends }, root);
        return new FaultedRun(run, fault, result, wrong);
    });

    public void Dispose()
    {
        web.Dispose();
        Layer.Dispose();
    }

    private static long TraceLength(string root) => new FileInfo(DiskLayer.TraceOf(root)).Length;

    /// <summary>Reads the trace, which must explain the real folder. Otherwise a call has bypassed the layer.</summary>
    private static Recording Finish(Recording run, string root)
    {
        var events = DiskEvent.ReadAll(DiskLayer.TraceOf(root));
        var (real, modelled) = (FolderImage.Of(root), new DiskModel(run.Before, events).Cut(events.Count, Loss.Nothing, new(0)));
        if (real.Fingerprint() != modelled.Fingerprint())
        {
            var paths = real.Keys.Union(modelled.Keys)
                .Where(path => !(real.TryGetValue(path, out var own) && modelled.Has(path, own)));
            throw new InvalidOperationException($"The trace of {run.Job.Name} does not explain {string.Join(", ", paths)}.");
        }

        var printed = events.Where(each => each.Kind == EventKind.Output)
            .SelectMany(each => run.Job.ReadOutput(each.Text).Select(fact => (each.End, fact)));
        return run with { Events = events, Acknowledged = [.. run.Acknowledged, .. printed] };
    }
}
