using Seine.Frontier;

namespace Seine.Tests.Frontier;

/// <summary>What the workers of a crawl share beside the queues: tokens and robots.txt.</summary>
public abstract partial class FrontierContract
{
    [Fact]
    public async Task A_pool_lacks_for_now_while_tokens_are_held_and_for_good_once_they_are_spent()
    {
        await Frontier.AddAsync([At("a/"), At("b/"), At("c/")]);
        var leases = (await Frontier.LeaseAsync(3)).Leases;
        TokenPool[] pools = [new("roomy", 2), new("tight", 1), new("counted", null)];
        var tokens = Frontier.Tokens;

        Assert.Equal(new TokenGrant(), await tokens.TakeAsync(leases[0], pools));
        Assert.Equal(new TokenGrant(pools[1]), await tokens.TakeAsync(leases[1], pools));
        Assert.Equal(new TokenGrant(), await tokens.TakeAsync(leases[2], [pools[0]]));
        await tokens.ReleaseAsync([new(leases[0], pools, Spent: false), new(leases[2], [pools[0]], Spent: false)]);

        Assert.Equal(new TokenGrant(), await tokens.TakeAsync(leases[1], pools));
        await tokens.ReleaseAsync([new(leases[1], pools, Spent: true)]);
        Assert.Equal(new TokenGrant(pools[1], ForGood: true), await tokens.TakeAsync(leases[2], pools));
        Assert.Equal(new TokenGrant(pools[2] with { Limit = 1 }, ForGood: true),
            await tokens.TakeAsync(leases[2], [pools[2] with { Limit = 1 }]));
    }

    [Fact]
    public async Task A_robots_copy_comes_back_as_it_was_saved()
    {
        var until = DateTimeOffset.UnixEpoch.AddYears(200);
        var failed = new RobotsCopy(null,
            until)
        { NextUrl = "http://b/robots.txt", Redirects = 1, Failures = 2, Cause = "dns", Detail = "no" };
        await Frontier.SaveRobotsAsync("http://a", failed);
        await Frontier.SaveRobotsAsync("https://a", new RobotsCopy([], until));
        await Frontier.SaveRobotsAsync("http://b", new RobotsCopy([0, 255], until));

        Assert.Equal(failed, await Frontier.FindRobotsAsync("http://a"));
        Assert.Equal(Array.Empty<byte>(), (await Frontier.FindRobotsAsync("https://a"))?.Body);
        Assert.Equal([0, 255], (await Frontier.FindRobotsAsync("http://b"))?.Body);
        Assert.Null(await Frontier.FindRobotsAsync("http://c"));
    }
}
