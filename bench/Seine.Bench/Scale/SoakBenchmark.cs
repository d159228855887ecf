using System.Text.Json;
using Seine.Bench.Crawling;
using Seine.Catalog;
using Seine.Copies;
using Seine.Testing;

namespace Seine.Bench.Scale;

/// <summary>
/// Runs real processes, and ends each by a kill or a full disk, while the server resets, stalls and cuts some of its responses.
/// A page is acknowledged once a reader has seen it, and from then on it must always be there, with a text that the server sent.
/// </summary>
internal sealed class SoakBenchmark : IBenchmark
{
    private const int PagesInAll = 3_000;
    private const int FaultsAFolder = 25;

    private readonly HashSet<string> acknowledged = [];
    private readonly List<string> losses = [];
    private List<string> registered = [];
    private Random random = new();
    private int edition;
    private int serverFaults;

    public string Name => "soak";

    public string Summary => "[FAULTS] [SEED] Kills and full disks across crawl, recrawl, merge, prune and the registry";

    public async Task<bool> RunAsync(string[] arguments)
    {
        var faults = int.Parse(arguments.ElementAtOrDefault(0) ?? "200", null);
        random = new Random(int.Parse(arguments.ElementAtOrDefault(1) ?? "1", null));
        using var web = new SimulatedWeb { KeepsLog = false, Fallback = Answer };
        Dictionary<string, int> injected = [];
        while (injected.Values.Sum() < faults)
        {
            using var scratch = new TempFolder();
            var jobs = await PrepareAsync(scratch, $"http://127.0.0.1:{web.Port}/0");
            for (var goal = Math.Min(faults, injected.Values.Sum() + FaultsAFolder); injected.Values.Sum() < goal; edition++)
            {
                var job = random.GetItems(jobs, 1)[0];
                if (await InjureAsync(job) is { } fault)
                {
                    injected[$"{job[0]} {fault}"] = injected.GetValueOrDefault($"{job[0]} {fault}") + 1;
                }

                Inspect(scratch, job[0]);
            }
        }

        var checks = new Checks();
        Console.WriteLine(
            $"{string.Join(", ", injected.OrderBy(count => count.Key).Select(count => $"{count.Key} {count.Value}"))}");
        checks.None(losses,
            $"{faults} processes ended by a fault, and {serverFaults} bad responses: nothing lost, and verify passed");
        return checks.AllHeld;
    }

    private async Task<string[][]> PrepareAsync(TempFolder scratch, string seed)
    {
        acknowledged.Clear();
        string[] crawl =
            ["crawl", seed, "-o", scratch["crawl"], "--delay", "0", "--per-host", "8", "--timeout", "300ms", "--retries", "0"];
        (await SeineProcess.RunAsync([.. crawl, "--max-pages", "200"])).Succeeded();
        await File.WriteAllLinesAsync(
            scratch["originals.jsonl"], Enumerable.Range(0, 3_000).Select(i => $$"""{"id":"{{i}}","text":"{{TextOf(i, 0)}}"}"""));
        return
        [
            [.. crawl, "--max-pages", "none"], ["recrawl", scratch["crawl"], "--all"], ["prune", scratch["crawl"]],
            ["merge", scratch["crawl"], "-o", scratch["merged"]],
            ["copies", "register", scratch["originals.db"], scratch["originals.jsonl"], "--json"],
        ];
    }

    /// <summary>Returns the fault that ended the process, or null if it finished first.</summary>
    private async Task<string?> InjureAsync(string[] job)
    {
        var (fillsDisk, kibibytes) = (random.Next(4) == 0, random.Next(64, 2_000));
        using var seine = new SeineProcess(job, adjust: fillsDisk ? start => SeineProcess.LimitFileSize(start, kibibytes) : null);
        var lifetime = TimeSpan.FromMilliseconds(fillsDisk ? 3_000 : random.Next(150, 1_000));
        await Task.WhenAny(seine.EndAsync(), Task.Delay(lifetime));
        var wasKilled = !seine.HasExited;
        seine.Kill();
        var result = await seine.EndAsync();
        if (job[0] == "copies")
        {
            registered = [.. result.Lines.Where(line => line.EndsWith('}'))
                .Select(line => $"{JsonElement.Parse(line).GetProperty("id")}")];
        }

        if (!wasKilled && result.ExitCode != 0 && !(fillsDisk && result.ExitCode == 1 && result.Errors.Contains("make room")))
        {
            losses.Add($"{job[0]} ended with {result.ExitCode}: {result.Errors}");
        }

        return wasKilled ? "killed" : result.ExitCode != 0 ? "out of disk" : null;
    }

    private void Inspect(TempFolder scratch, string job)
    {
        if (job == "copies" && registered.Count > 0)
        {
            using var registry = CopyRegistry.OpenToRead(scratch["originals.db"]);
            losses.AddRange(registered.TakeLast(20)
                .Where(id => !registry.Check(TextOf(int.Parse(id, null), 0)).Any(match => match.Source.Id == id))
                .Select(id => $"original {id} is lost"));
        }
        else if (job == "merge" && File.Exists(scratch["merged/crawl.db"]))
        {
            InspectFolder(scratch["merged"], job);
            Directory.Delete(scratch["merged"], recursive: true);
        }
        else if (job is not ("copies" or "merge"))
        {
            InspectFolder(scratch["crawl"], job);
        }
    }

    private void InspectFolder(string path, string job)
    {
        using var crawl = CrawlFolder.Open(path);
        var pages = crawl.Pages().Where(page => page.IsSuccess).ToList();
        losses.AddRange(crawl.Verify().Problems.Select(problem => $"after {job}: {problem}"));
        losses.AddRange(acknowledged.Except(pages.Select(page => page.Url)).Select(url => $"after {job}: {url} is lost"));
        losses.AddRange(pages.Where(page => !page.Text.EndsWith("ends.", StringComparison.Ordinal))
            .Select(page => $"after {job}: {page.Url} is cut"));
        acknowledged.UnionWith(pages.Select(page => page.Url));
    }

    private Reply Answer(ServedRequest request)
    {
        if (!int.TryParse(request.Path.AsSpan(1), out var page))
        {
            return Reply.NotFound;
        }

        var links = Enumerable.Range(page * 5 + 1, 5).Where(next => next < PagesInAll).Select(next => $"<a href=/{next}></a>");
        var html = $"{string.Concat(links)}<p>{TextOf(page / 2, page % 7 == 0 ? edition : 0)}";
        var luck = page == 0 ? int.MaxValue : new Random(page * 1_009 + edition).Next(150);
        Interlocked.Add(ref serverFaults, luck < 3 ? 1 : 0);
        return luck switch
        {
            0 => Reply.Reset,
            1 => Reply.Stall,
            2 => Reply.Raw($"HTTP/1.1 200 OK\r\nContent-Type: text/html\r\nContent-Length: {html.Length}\r\n\r\n{html[..^40]}"),
            _ => Reply.Html(html),
        };
    }

    private static string TextOf(int number, int edition)
    {
        var letters = new Random(number * 1_009 + edition);
        return $"{string.Join(' ', Enumerable.Range(1, 90).Select(i => letters.GetString("etaoinshrdlu", 5) + (i % 15 == 0 ? "." : "")))} It ends.";
    }
}
