using Seine.Bench.PowerCuts;

namespace Seine.Cli.Tests;

/// <summary>A small part of <c>bench/run power-cuts</c>. Each job is recorded once, for all the tests.</summary>
public sealed class PowerCutTests(PowerCutTests.Recordings recordings) : IClassFixture<PowerCutTests.Recordings>
{
    private Recorder Recorder
    {
        get
        {
            Assert.SkipUnless(OperatingSystem.IsLinux(), "The layer under the process is written for Linux.");
            return recordings.Recorder.Value;
        }
    }

    [Theory]
    [InlineData("crawl")]
    [InlineData("recrawl")]
    [InlineData("merge")]
    [InlineData("prune")]
    [InlineData("export")]
    [InlineData("markdown")]
    [InlineData("dedup")]
    [InlineData("register")]
    [InlineData("watch-add")]
    [InlineData("watch-alerts")]
    public async Task A_power_cut_loses_nothing_that_was_acknowledged(string job)
    {
        var states = (await Recorder.RecordAsync(job)).States(new(1)).Take(25).ToList();

        Assert.Contains(states, state => state.HasEnded);
        Assert.Contains(states, state => !state.HasEnded);
        foreach (var state in states)
        {
            Assert.Null(await state.CheckAsync(Recorder.Layer));
        }
    }

    [Theory]
    [InlineData("crawl", "*.warc.gz")]
    [InlineData("crawl", "*/warc")]
    [InlineData("prune", "*.warc.gz")]
    [InlineData("export", "*.part")]
    [InlineData("export", "/")]
    public async Task A_sync_that_is_left_out_is_noticed(string job, string path) =>
        Assert.NotNull(await Controls.FirstWrongAsync(Recorder, job, path, new(1)));

    [Theory]
    [InlineData("crawl", ".warc.gz")]
    [InlineData("prune", ".warc.gz")]
    [InlineData("prune", "/warc")]
    [InlineData("export", ".part")]
    [InlineData("register", "-wal")]
    public async Task A_failed_sync_ends_the_command_and_loses_nothing(string job, string pathEnding)
    {
        var sound = await Recorder.RecordAsync(job);
        var number = 1 + sound.Events.FindAll(each => each.Call == 's')
            .FindIndex(each => each.Path.EndsWith(pathEnding, StringComparison.Ordinal));

        var faulted = await Recorder.InjectAsync(sound, new('s', number, FaultKind.InputOutput));

        Assert.Equal(1, faulted.Result.ExitCode);
        Assert.Contains("input/output error", faulted.Result.Errors);
        Assert.Empty((await faulted.CheckAsync(Recorder.Layer, mostStates: 10, new(1))).Wrongs);
    }

    [Fact]
    public async Task The_next_run_does_not_build_on_a_commit_whose_sync_failed()
    {
        var sound = await Recorder.RecordAsync("watch-add");
        var lastWrite = sound.Events.FindLastIndex(each => each is { Kind: EventKind.Write, Path: "new/crawl/control.db-wal" });
        var number = 1 + sound.Events.Take(lastWrite).Count(each => each.Call == 's');

        var faulted = await Recorder.InjectAsync(sound, new('s', number, FaultKind.NoSpace));

        Assert.Equal(1, faulted.Result.ExitCode);
        Assert.Empty((await faulted.CheckAsync(Recorder.Layer, mostStates: 10, new(1))).Wrongs);
    }

    [Fact]
    public async Task A_catalog_whose_maker_was_killed_gets_its_tables_from_the_next()
    {
        var sound = await Recorder.RecordAsync("watch-add");
        var number = 1 + sound.Events.FindAll(each => each.Call == 's').FindIndex(each => each.Path == "new/crawl/crawl.db-wal");

        var faulted = await Recorder.InjectAsync(sound, new('s', number, FaultKind.Kill));

        Assert.Single(faulted.Run.Ends);
        Assert.Empty((await faulted.CheckAsync(Recorder.Layer, mostStates: 10, new(1))).Wrongs);
    }

    public sealed class Recordings : IDisposable
    {
        internal Lazy<Recorder> Recorder { get; } = new();

        public void Dispose() => (Recorder.IsValueCreated ? Recorder.Value : null)?.Dispose();
    }
}
