namespace Seine.Tests.Fuzzing;

/// <summary>Runs one target's cases in order, and notes each that throws, hangs or allocates without bound.</summary>
/// <param name="clock">What a case's time is measured on.</param>
internal sealed class Fuzzer(FuzzTarget target, Func<TimeSpan> clock, TimeSpan longestCase)
{
    private volatile int cases;

    public FuzzTarget Target => target;

    /// <summary>The most bytes that one case may allocate, whether or not they are live at once.</summary>
    public long MostAllocated { get; init; } = 256 << 20;

    /// <summary>How many have been run, which is also the number of the next.</summary>
    public int Cases => cases;

    /// <summary>The first case of each fault.</summary>
    public Dictionary<string, int> Faults { get; } = [];

    /// <summary>A case is still running, and its thread cannot be stopped.</summary>
    public bool IsHung { get; private set; }

    public void RunWhile(Func<bool> goesOn)
    {
        // As small a stack as any that a pool thread gets.
        var worker = new Thread(() => Work(goesOn), maxStackSize: 1 << 20) { IsBackground = true };
        worker.Start();
        for (var (watched, since) = (cases, clock()); !IsHung && !worker.Join(100);)
        {
            (watched, since) = watched == cases ? (watched, since) : (cases, clock());
            if (clock() - since > longestCase)
            {
                IsHung = true;
                Faults.TryAdd($"it ran for more than {longestCase.TotalSeconds} s", watched);
            }
        }
    }

    private void Work(Func<bool> goesOn)
    {
        for (; !IsHung && goesOn(); cases++)
        {
            var input = Mutator.Case(target, cases);
            var before = GC.GetAllocatedBytesForCurrentThread();
            try
            {
                target.Parse(input);
            }
            catch (Exception error)
            {
                var place = error.StackTrace?.Split('\n')
                    .FirstOrDefault(frame => frame.Contains("at Seine.", StringComparison.Ordinal));
                Faults.TryAdd($"{error.GetType().Name} {place?.Trim()}", cases);
            }

            if (GC.GetAllocatedBytesForCurrentThread() - before > MostAllocated)
            {
                Faults.TryAdd($"it allocated more than {MostAllocated >> 20} MiB", cases);
            }
        }
    }
}
