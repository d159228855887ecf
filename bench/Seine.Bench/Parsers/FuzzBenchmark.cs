using System.Globalization;
using System.Runtime.InteropServices;
using Seine.Tests.Fuzzing;

namespace Seine.Bench.Parsers;

/// <summary>
/// <c>fuzz [MINUTES] [PARSER]</c> gives each parser that much CPU time, in turns, so that a run ended early has tried them all.
/// <c>fuzz case PARSER NUMBER</c> runs one case again, and keeps its bytes in a file.
/// </summary>
internal sealed class FuzzBenchmark : IBenchmark
{
    private static readonly TimeSpan Turn = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan LongestCase = TimeSpan.FromSeconds(5);

    public string Name => "fuzz";

    public string Summary => "Seeded mutations of samples through each parser, under caps on time and memory: [minutes] [parser]";

    public Task<bool> RunAsync(string[] arguments)
    {
        var parser = arguments.ElementAtOrDefault(1);
        var targets = Array.FindAll(FuzzTargets.All, target => parser is null || target.Name == parser);
        if (targets.Length == 0)
        {
            Console.Error.WriteLine($"The parsers are {string.Join(", ", FuzzTargets.All.Select(target => target.Name))}.");
            return Task.FromResult(false);
        }

        return Task.FromResult(arguments is ["case", _, var number]
            ? Repeat(targets[0], int.Parse(number, CultureInfo.InvariantCulture))
            : Fuzz(targets, TimeSpan.FromMinutes(double.Parse(arguments.FirstOrDefault("10"), CultureInfo.InvariantCulture))));
    }

    private static TimeSpan Cpu() => Environment.CpuUsage.TotalTime;

    private static bool Repeat(FuzzTarget target, int number)
    {
        var (input, path) = (Mutator.Case(target, number), Path.Combine(Path.GetTempPath(), $"fuzz-{target.Name}-{number}"));
        File.WriteAllBytes(path, input);
        Console.WriteLine($"{input.Length} bytes, kept in {path}");
        target.Parse(input);
        return true;
    }

    private static bool Fuzz(FuzzTarget[] targets, TimeSpan each)
    {
        var fuzzers = Array.ConvertAll(targets, target => new Fuzzer(target, Cpu, LongestCase));
        var spent = fuzzers.ToDictionary(fuzzer => fuzzer, _ => TimeSpan.Zero);
        var isStopped = false;
        using var stop = PosixSignalRegistration.Create(PosixSignal.SIGTERM, signal => signal.Cancel = isStopped = true);
        while (!isStopped && spent.MinBy(entry => entry.Value) is var (next, had) && had < each)
        {
            // A stack overflow ends the process, and leaves only this line to say where.
            Console.Error.WriteLine($"{next.Target.Name} from case {next.Cases}, {next.Faults.Count} faults so far");
            var start = Cpu();
            next.RunWhile(() => next.Cases % 16 > 0 || (!isStopped && Cpu() - start < Turn));
            spent[next] += Cpu() - start;
            isStopped |= next.IsHung;
        }

        Console.WriteLine($"{"parser",-8} {"CPU s",7} {"cases",11} faults");
        foreach (var fuzzer in fuzzers)
        {
            Console.WriteLine(
                $"{fuzzer.Target.Name,-8} {spent[fuzzer].TotalSeconds,7:F0} {fuzzer.Cases,11:N0} {fuzzer.Faults.Count}");
            fuzzer.Faults.ToList().ForEach(fault => Console.WriteLine($"  case {fault.Value}: {fault.Key}"));
        }

        return fuzzers.All(fuzzer => fuzzer.Faults.Count == 0 && spent[fuzzer] >= each);
    }
}
