using System.Text.Json;
using Seine.Bench.Crawling;
using Seine.Testing;

namespace Seine.Bench.Focus;

internal sealed class TopicBenchmark : IBenchmark
{
    private const int Fetches = 200;

    private static readonly string[] Subjects =
        ["Music", "Religion", "IT", "Business_Studies", "Mathematics", "Chemistry", "Birds"];

    public string Name => "topic";

    public string Summary => "On-topic pages in 200 fetches, beside breadth-first. Arguments: random seeds for the examples";

    public async Task<bool> RunAsync(string[] arguments)
    {
        var checks = new Checks();
        using var site = new Encyclopedia();
        using var scratch = new TempFolder();
        foreach (var seed in arguments.DefaultIfEmpty("1").Select(int.Parse))
        {
            List<(int Topic, int Breadth)> harvests = [];
            foreach (var subject in Subjects)
            {
                var examples = site.Articles.Where(article => article.IsAbout(subject)).ToArray();
                new Random(seed).Shuffle(examples);
                await File.WriteAllLinesAsync(
                    scratch["examples.jsonl"],
                    examples[..10].Select(article => JsonSerializer.Serialize(new { text = article.Text })));
                async Task<int> HarvestAsync(params string[] flags) =>
                    (await site.CrawlAsync(examples[..3], Fetches, flags)).Count(article => article.IsAbout(subject));

                harvests.Add((await HarvestAsync("--topic-examples", scratch["examples.jsonl"]), await HarvestAsync()));
                Console.WriteLine(
                    $"{subject,-18} topic {harvests[^1].Topic,3}   breadth {harvests[^1].Breadth,3}   of {examples.Length}");
            }

            var (topic, breadth) = (harvests.Sum(harvest => harvest.Topic), harvests.Sum(harvest => harvest.Breadth));
            checks.That(
                topic >= 2.4 * breadth,
                $"seed {seed}: {topic} against {breadth}, {(double)topic / breadth:0.00} times breadth-first");
            checks.That(harvests.All(harvest => harvest.Topic >= harvest.Breadth), "never fewer");
        }

        var (with, without) = (await TunnelAsync(), await TunnelAsync("--no-learning"));
        checks.That(
            with >= 2 * Math.Max(1, without), $"two hops behind off-topic hubs: {with} with learning, and {without} without");
        return checks.AllHeld;
    }

    private static async Task<int> TunnelAsync(params string[] flags)
    {
        using var web = new SimulatedWeb { Fallback = TunnelSite.Answer };
        using var folder = new TempFolder();
        (await SeineProcess.RunAsync(
            ["crawl", $"http://127.0.0.1:{web.Port}/", "-o", folder.Path, "--topic", "herring", "--max-pages", $"{Fetches}",
                .. flags])).Succeeded();
        return web.Requests.Count(request => TunnelSite.IsTarget(request.Path));
    }
}
