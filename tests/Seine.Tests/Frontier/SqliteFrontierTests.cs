using Microsoft.Extensions.Time.Testing;
using Seine.Frontier;
using Seine.Storage;

namespace Seine.Tests.Frontier;

public sealed class SqliteFrontierTests : FrontierContract
{
    private readonly TempFolder folder = new();
    private readonly FakeTimeProvider time = new();
    private readonly Database database;

    public SqliteFrontierTests() =>
        database = Database.OpenToWrite(folder["frontier.db"], new Schema("frontier", 1, UrlIds.Table + FrontierTables.Script));

    protected override TimeSpan Tick => TimeSpan.FromSeconds(1);

    [Fact]
    public async Task After_a_crash_what_was_leased_is_queued_again_and_its_host_rests_first()
    {
        await Frontier.AddAsync([At("a/1"), At("a/2"), At("b/1")]);
        await Frontier.LeaseAsync(2);

        var reopened = new SqliteFrontier(database, new UrlIds(database), Tick, time, restAfterCrash: Tick * 2);

        Assert.Equal(new FrontierCounts(Queued: 3, 0, 0), await reopened.CountAsync());
        Assert.Equal(Tick * 2, (await reopened.LeaseAsync(9)).NextDue);
        time.Advance(Tick * 2);
        Assert.Equal(["a/1", "b/1"], (await reopened.LeaseAsync(9)).Leases.Select(NameOf).Order());
    }

    public override async ValueTask DisposeAsync()
    {
        await base.DisposeAsync();
        database.Dispose();
        folder.Dispose();
    }

    private protected override ValueTask<IFrontier> OpenAsync(TimeSpan leaseTime)
    {
        database.Begin();
        return new(new SqliteFrontier(database, new UrlIds(database), leaseTime, time));
    }

    protected override Task PassAsync(TimeSpan time)
    {
        this.time.Advance(time);
        return Task.CompletedTask;
    }
}
