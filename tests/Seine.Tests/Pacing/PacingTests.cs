using System.Net;
using Microsoft.Extensions.Time.Testing;
using Seine.Fetching;
using Seine.Pacing;
using Seine.Storage;
using Seine.Tests.Crawling;

namespace Seine.Tests.Pacing;

public sealed class PacingTests : CrawlTest
{
    private readonly FakeTimeProvider clock = new(new DateTimeOffset(2026, 6, 1, 12, 30, 0, TimeSpan.Zero));

    [Fact]
    public async Task A_server_faster_than_the_cap_is_held_to_it_and_does_not_time_out()
    {
        Web.Add("a.test/", Reply.Bytes(new byte[400_000], "image/png"));
        var options = From("a.test/") with { Bandwidth = 100_000 };

        var status = await CrawlAsync(options with { Fetch = options.Fetch with { Deadline = TimeSpan.FromSeconds(3.5) } });

        Assert.Equal(1, status.Successes);
        Assert.True(status.LastRun!.SavedAt - PageAt("a.test/").FetchedAt >= TimeSpan.FromSeconds(3.9));
    }

    [Fact]
    public void A_measurement_moves_the_hours_near_it_on_its_kind_of_day()
    {
        using var database = Database.OpenToWrite(Scratch["rates.db"], FeatureList.Schema.Catalog);
        var rates = new ServerRates(database, clock);
        Assert.Null(rates.Predict(IPAddress.Loopback));
        rates.Observe(IPAddress.Loopback, 1_000);
        rates.Observe(IPAddress.Loopback, 2_000);

        double After(int hours)
        {
            clock.Advance(TimeSpan.FromHours(hours));
            return Math.Round(rates.Predict(IPAddress.Loopback) ?? 0);
        }

        // Now, two hours on, at midnight, at noon on the next working day, and at noon on Saturday.
        Assert.Equal([1_300, 1_110, 1_000, 1_300, 1_000], [After(0), After(2), After(10), After(12), After(4 * 24)]);
    }

    [Fact]
    public async Task A_slow_server_passes_a_fast_one_that_does_not_fit_but_not_for_ever()
    {
        using var database = Database.OpenToWrite(Scratch["rates.db"], FeatureList.Schema.Catalog);
        var (fast, slow, rates) = (IPAddress.Parse("127.0.0.1"), IPAddress.Parse("127.0.0.2"), new ServerRates(database, clock));
        rates.Observe(fast, 1e9);
        rates.Observe(slow, 10);
        using var cap = new BandwidthCap(1_000, _ => new(TimeSpan.FromDays(1)), clock);
        _ = cap.Throttle.TakeAsync(1, Cancellation).AsTask();
        using var gate = new BandwidthGate(cap, rates, clock);

        var leave = await gate.EnterAsync(fast, Cancellation);
        var second = gate.EnterAsync(fast, Cancellation).AsTask();
        await gate.EnterAsync(slow, Cancellation);
        clock.Advance(TimeSpan.FromSeconds(2));
        var late = gate.EnterAsync(slow, Cancellation).AsTask();

        Assert.False(second.IsCompleted || late.IsCompleted);
        leave(null);
        await Task.WhenAll(second, late);
    }

    [Theory]
    [InlineData(100_000, 2_048, 2_048)]
    [InlineData(600, 600, 1_300)]
    public void The_tuner_grows_while_latency_holds(int capacity, int least, int most) =>
        Assert.InRange(Tune(capacity, failsAbove: int.MaxValue), least, most);

    [Fact]
    public void The_tuner_falls_back_when_connections_start_to_fail() =>
        Assert.InRange(Tune(100_000, failsAbove: 600), 32, 1_024);

    /// <summary>A web that answers in 500 ms until it has more requests than its capacity, and queues the rest.</summary>
    private int Tune(int capacity, int failsAbove)
    {
        var tuner = new ConcurrencyTuner(2_048, clock);
        for (var round = 0; round < 6; round++)
        {
            var open = tuner.Limit;
            var latency = TimeSpan.FromMilliseconds(500 * Math.Max(1, (double)open / capacity));
            clock.Advance(latency);
            for (var i = 0; i < open; i++)
            {
                tuner.Observe(new FetchResult(default, latency, null, i >= failsAbove ? FetchFailure.Unanswered : null), open);
            }
        }

        return tuner.Limit;
    }
}
