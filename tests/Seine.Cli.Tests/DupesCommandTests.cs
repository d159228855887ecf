namespace Seine.Cli.Tests;

public sealed class DupesCommandTests : IDisposable
{
    private const int Pages = 600;

    private readonly SimulatedWeb web = new();
    private readonly TempFolder folder = new();

    public void Dispose()
    {
        web.Dispose();
        folder.Dispose();
    }

    [Fact]
    public async Task The_demo_has_an_exact_and_a_near_duplicate_and_readers_change_nothing()
    {
        var demo = folder["demo"];
        (await SeineProcess.RunAsync("demo", "-o", demo)).Succeeded();
        await File.WriteAllTextAsync(folder["note.txt"], "Mend a torn net with a needle.", TestContext.Current.CancellationToken);
        string[] Files() => [.. Directory.GetFiles(demo).Select(path => path + Convert.ToHexString(File.ReadAllBytes(path)))];
        var before = Files();

        var groups = (await SeineProcess.RunAsync("dupes", demo, "--json")).Succeeded().Json;
        var winner = groups[1].GetProperty("winner").GetString()!;
        var byUrl = await SeineProcess.RunAsync("similar", demo, winner["http://".Length..], "--top", "1", "--json");
        var byFile = (await SeineProcess.RunAsync("similar", demo, folder["note.txt"])).Succeeded();
        var unknown = await SeineProcess.RunAsync("similar", demo, winner + "/nowhere");

        var members = Array.ConvertAll(groups, group => group.GetProperty("members").EnumerateArray().Single());
        Assert.Equal(1, members[0].GetProperty("similarity").GetDouble());
        Assert.InRange(members[1].GetProperty("similarity").GetDouble(), 0.8, 0.99);
        Assert.Equal(winner + "/print", members[1].GetProperty("id").GetString());
        Assert.Equal(winner + "/print", byUrl.Succeeded().Json.Single().GetProperty("url").GetString());
        Assert.EndsWith("mending\tMending a net", byFile.Lines[0]);
        Assert.Equal(2, unknown.ExitCode);
        Assert.Contains("has no page at", unknown.Errors);
        Assert.Equal(before, Files());
    }

    [Fact]
    public async Task Groups_are_the_same_in_another_order_of_arrival_with_kills_on_the_way()
    {
        var random = new Random(1);
        for (var page = 0; page < Pages; page++)
        {
            var text = Prose.Edited(Prose.Of(random.Next(40)), edits: random.Next(5), from: random.Next(8));
            web.Add($"/{page}", Prose.Page(text, $"{random.Next(Pages)}"));
        }

        string[] Crawl(string name, IEnumerable<int> order) =>
            ["crawl", .. order.Select(page => web.Url($"a.test/{page}")), "-o", folder[name], "--resolve", web.Resolve[0]];
        (await SeineProcess.RunAsync(Crawl("plain", Enumerable.Range(0, Pages)))).Succeeded();
        var backwards = Crawl("killed", Enumerable.Range(0, Pages).Reverse());
        for (var kill = 0; kill < 2; kill++)
        {
            var goal = web.RequestCount + 280;
            using var seine = new SeineProcess(backwards);
            SpinWait.SpinUntil(() => web.RequestCount >= goal || seine.HasExited);
        }

        (await SeineProcess.RunAsync(backwards)).Succeeded();

        var expected = (await SeineProcess.RunAsync("dupes", folder["plain"], "--json")).Succeeded().Lines;
        Assert.True(expected.Length >= 40);
        Assert.Equal(expected, (await SeineProcess.RunAsync("dupes", folder["killed"], "--json")).Lines);
    }
}
