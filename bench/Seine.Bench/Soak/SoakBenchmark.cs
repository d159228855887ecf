using System.Collections.Concurrent;
using Seine.Bench.Crawling;
using Seine.Testing;

namespace Seine.Bench.Soak;

/// <summary>
/// Runs each job as real processes, ends several of them by a kill or a full disk, and lets the last one finish. A fault comes
/// after a random share of the bytes that the job writes, so it meets work that is under way, on a machine of any speed.
/// </summary>
internal sealed class SoakBenchmark : IBenchmark
{
    private const int FaultsAJob = 5;

    private readonly ConcurrentDictionary<(string Job, string Fault), int> injected = [];
    private readonly Dictionary<string, Need> needs = [];
    private readonly List<string> wrongs = [];
    private Random random = new();

    public string Name => "soak";

    public string Summary => "[FAULTS] [SEED] Kills and full disks across crawl, recrawl, merge, prune and the registry";

    private int Ended => injected.Where(count => !FlakyWeb.Faults.Contains(count.Key.Fault)).Sum(count => count.Value);

    public async Task<bool> RunAsync(string[] arguments)
    {
        var faults = int.Parse(arguments.ElementAtOrDefault(0) ?? "200", null);
        random = new Random(int.Parse(arguments.ElementAtOrDefault(1) ?? "1", null));
        await using var disk = await SmallDisk.MountAsync();

        // They come in turn. A full disk does not follow a kill, since clearing away what that has left would make room.
        string[] endings = disk.CanFill ? ["full disk", "kill", "size limit"] : ["kill", "size limit"];

        // The first round has no such faults, and shows what each job needs.
        for (var number = 0; Ended < faults && wrongs.Count == 0; number++)
        {
            await RunRoundAsync(disk, number == 0 ? [] : endings, prunesFirst: number % 2 == 1);
        }

        var checks = new Checks();
        foreach (var job in needs.Keys)
        {
            var due = job.EndsWith("crawl", StringComparison.Ordinal) ? [.. endings, .. FlakyWeb.Faults] : endings;
            var counts = string.Join(", ", due.Select(fault => $"{fault} {injected.GetValueOrDefault((job, fault))}"));
            checks.That(due.All(fault => injected.ContainsKey((job, fault))), $"{job} met each fault: {counts}");
        }

        checks.None(wrongs, $"{Ended} processes ended by a fault: nothing acknowledged was lost, and verify passed after each");
        return checks.AllHeld;
    }

    private async Task RunRoundAsync(SmallDisk disk, string[] endings, bool prunesFirst)
    {
        using var web = new FlakyWeb(random.Next(1_000_000));
        var root = Directory.CreateDirectory(Path.Combine(disk.Path, "round"));
        var round = new Round(root.FullName, web);
        foreach (var job in round.Jobs(prunesFirst).TakeWhile(_ => wrongs.Count == 0))
        {
            web.OnRequest = (url, fault) =>
            {
                round.NoteRequest(url);
                Count(job, fault);
            };

            // The faults are drawn first, so that a job that finishes early does not change those of the next.
            var first = random.Next(endings.Length);
            var faults = Enumerable.Range(first, endings is [] ? 0 : FaultsAJob)
                .Select(i => new Fault(endings[i % endings.Length], 0.03 + (random.NextDouble() * (job.Resumes ? 0.3 : 0.97))));
            foreach (var fault in faults.Append(null).ToList())
            {
                var hasFinished = await RunAsync(job, fault, disk);
                if (wrongs.Count > 0 || (hasFinished && (job.Resumes || fault is null)))
                {
                    break;
                }

                if (hasFinished)
                {
                    job.Undo();
                }
            }
        }

        root.Delete(recursive: true);
    }

    /// <summary>Returns whether the job has finished.</summary>
    private async Task<bool> RunAsync(Job job, Fault? fault, SmallDisk disk)
    {
        var run = await (fault is null ? FinishAsync(job, disk) : RunWithFaultAsync(job, fault, disk));
        var isByFault = fault?.Kind == "kill" ? run.ExitCode == 128 + 9
            : fault is not null && run.ExitCode == 1 && run.Errors.Contains("make room");
        Count(job, isByFault ? fault?.Kind : null);
        var what = $"{job.Name}, {(fault is null ? "no fault" : $"{fault.Kind} at {fault.Share:P0}")}";
        Console.Error.WriteLine($"{what}: exit code {run.ExitCode}");
        var found = isByFault || run.ExitCode == 0 ? job.Check(run) : [$"exit code {run.ExitCode}: {run.Errors}"];
        wrongs.AddRange(found.Select(wrong => $"[{what}: {wrong}]"));
        return run.ExitCode == 0;
    }

    private async Task<SeineResult> FinishAsync(Job job, SmallDisk disk)
    {
        var (before, need) = (disk.Used, new Need(0, 0));
        using var seine = new SeineProcess(job.Arguments);
        for (; WrittenBy(seine) is { } written; await Task.Delay(1))
        {
            need = new Need(written, Math.Max(need.Room, disk.Used - before));
        }

        needs.TryAdd(job.Name, need);
        return await seine.EndAsync();
    }

    private async Task<SeineResult> RunWithFaultAsync(Job job, Fault fault, SmallDisk disk)
    {
        var need = needs[job.Name];
        var bytes = (long)(need.Written * fault.Share);
        await (fault.Kind == "full disk" ? disk.LeaveRoomForAsync((long)(need.Room * fault.Share)) : Task.CompletedTask);

        // The bytes are spread over several files, and some are written more than once.
        var kibibytes = (int)(((job.Resumes ? ArchiveSize(job.Output) : 0) + (bytes / 4)) / 1_024);
        using var seine = new SeineProcess(
            job.Arguments, adjust: fault.Kind == "size limit" ? start => SeineProcess.LimitFileSize(start, kibibytes) : null);
        if (fault.Kind == "kill")
        {
            WaitUntilWritten(seine, bytes / 2);
            var reading = Task.Run(job.ReadMeanwhile);
            WaitUntilWritten(seine, bytes);
            seine.KillAtOnce();
            await reading;
        }

        var run = await seine.EndAsync();
        await disk.MakeRoomAsync();
        return run;
    }

    private void Count(Job job, string? fault)
    {
        if (fault is not null)
        {
            injected.AddOrUpdate((job.Name, fault), 1, (_, count) => count + 1);
        }
    }

    private static void WaitUntilWritten(SeineProcess seine, long bytes)
    {
        while (WrittenBy(seine) < bytes)
        {
            Thread.Sleep(1);
        }
    }

    /// <summary>Null once the process has ended.</summary>
    private static long? WrittenBy(SeineProcess seine)
    {
        try
        {
            return seine.HasExited ? null
                : long.Parse(File.ReadAllLines($"/proc/{seine.Id}/io")[1].AsSpan("wchar:".Length), null);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    private static long ArchiveSize(string folder) => new DirectoryInfo(Path.Combine(folder, "warc")) is { Exists: true } warcs
        ? warcs.GetFiles().Sum(file => file.Length)
        : 0;

    /// <param name="Share">How much of the job's need the process is granted.</param>
    private sealed record Fault(string Kind, double Share);

    /// <summary>The bytes that a whole job writes, and the most room that they take up.</summary>
    private sealed record Need(long Written, long Room);
}
