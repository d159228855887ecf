using Microsoft.Extensions.Time.Testing;
using Seine.Fetching;

namespace Seine.Tests.Fetching;

public sealed class TimeLimitTests : FetchingTest
{
    private readonly FakeTimeProvider clock = new();

    [Fact]
    public async Task Silence_ends_at_the_timeout()
    {
        Time = clock;
        Web.Add("/", _ =>
        {
            clock.Advance(TimeSpan.FromSeconds(30));
            return Reply.Stall;
        });

        Assert.Equal(new(FailureKind.Timeout, "the server was silent for 30s (--timeout)"), await FailAsync("a.test/"));
    }

    [Fact]
    public async Task A_drip_ends_at_the_deadline()
    {
        Options = Options with { Deadline = TimeSpan.FromMilliseconds(200) };

        var failure = await FailAsync(Reply.Drip(TimeSpan.FromMilliseconds(10)));

        Assert.Equal(new(FailureKind.Deadline, "the response took longer than 200ms (--deadline)"), failure);
    }

    [Fact]
    public void Every_read_restarts_the_timeout_and_none_the_deadline()
    {
        using var timer = new RequestTimer(new FetchOptions(), clock);
        var start = clock.GetUtcNow();
        timer.Start();
        while (!timer.Token.IsCancellationRequested)
        {
            timer.Heard();
            clock.Advance(TimeSpan.FromSeconds(20));
        }

        Assert.Equal((FailureKind.Deadline, TimeSpan.FromMinutes(5)), (timer.Verdict!.Kind, clock.GetUtcNow() - start));
    }

    [Fact]
    public async Task Time_spent_throttled_or_idle_counts_towards_no_limit()
    {
        Time = clock;
        Throttle = new(Portion: 4_096, TakeAsync: (_, _) =>
        {
            clock.Advance(TimeSpan.FromHours(1));
            return default;
        });

        using var first = await GetAsync(Reply.Html("slowly") with { ChunkSize = 1 });
        clock.Advance(TimeSpan.FromSeconds(50));
        using var second = await GetAsync("a.test/");

        Assert.Equal(("slowly", 1), (Text(second.Body), Web.Connections));
    }

    [Fact]
    public void Zero_means_no_limit()
    {
        using var timer = new RequestTimer(new() { Timeout = TimeSpan.Zero, Deadline = TimeSpan.Zero }, clock);
        timer.Start();
        clock.Advance(TimeSpan.FromDays(100));

        Assert.Null(timer.Verdict);
    }
}
