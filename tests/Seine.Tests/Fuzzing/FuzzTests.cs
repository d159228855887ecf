using System.Diagnostics;

namespace Seine.Tests.Fuzzing;

public sealed class FuzzTests
{
    private static readonly Stopwatch Clock = Stopwatch.StartNew();

    public static TheoryData<string> Parsers => [.. FuzzTargets.All.Select(target => target.Name)];

    [Theory]
    [MemberData(nameof(Parsers))]
    public void Mutated_samples_crash_no_parser(string parser)
    {
        var fuzzer = new Fuzzer(
            FuzzTargets.All.Single(target => target.Name == parser), () => Clock.Elapsed, TimeSpan.FromMinutes(2));

        fuzzer.RunWhile(() => fuzzer.Cases < 1_000);

        Assert.Empty(fuzzer.Faults);
    }

    [Theory]
    [InlineData("throws", "FormatException")]
    [InlineData("allocates", "it allocated more than 1 MiB")]
    [InlineData("hangs", "it ran for more than")]
    public void A_faulty_parser_is_caught(string fault, string report)
    {
        var release = new TaskCompletionSource();
        Action<byte[]> parse = fault switch
        {
            "throws" => _ => throw new FormatException(),
            "allocates" => _ => GC.KeepAlive(new byte[2 << 20]),
            _ => _ => release.Task.Wait(),
        };
        var fuzzer = new Fuzzer(
            new("faulty", parse, "a"), () => Clock.Elapsed, TimeSpan.FromSeconds(fault == "hangs" ? 0.2 : 120))
        {
            MostAllocated = 1 << 20,
        };

        fuzzer.RunWhile(() => fuzzer.Cases < 3);
        release.SetResult();

        Assert.StartsWith(report, Assert.Single(fuzzer.Faults).Key);
    }
}
