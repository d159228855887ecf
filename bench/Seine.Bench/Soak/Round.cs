using System.Collections.Concurrent;
using Seine.Catalog;
using Seine.Copies;
using Seine.Freshness;
using Seine.Testing;

namespace Seine.Bench.Soak;

/// <summary>
/// Each job once, on a new folder, with what must hold after each of its runs. A page is acknowledged once a reader has seen it
/// with the text of the current edition. From then on it must be there, and must not be requested again.
/// </summary>
internal sealed class Round(string root, FlakyWeb web)
{
    private const int Originals = 2_000;

    private readonly string folder = Path.Combine(root, "crawl");
    private readonly ConcurrentDictionary<string, bool> acknowledged = [];
    private readonly ConcurrentQueue<string> repeated = [];
    private readonly HashSet<string> registered = [];

    /// <summary>The caller finishes each job before it asks for the next.</summary>
    public IEnumerable<Job> Jobs(bool prunesFirst)
    {
        string[] crawl =
        [
            "crawl", web.UrlOf(0), "-o", folder, "--scope", "all", "--resolve", "*.test=127.0.0.1", "--delay", "0",
            "--per-host", "4", "--per-ip", "32", "--timeout", "700ms", "--retries", "5",
        ];
        yield return new("crawl", crawl, folder, Resumes: true, CheckCrawl) { ReadMeanwhile = ReadMeanwhile };

        web.Edition++;
        acknowledged.Clear();
        yield return new("recrawl", ["recrawl", folder, "--all"], folder, Resumes: true, CheckRecrawl)
        {
            ReadMeanwhile = ReadMeanwhile,
        };

        var (merged, unpruned) = (Path.Combine(root, "merged"), Path.Combine(root, "unpruned"));
        Mirror(folder, unpruned);
        Job prune = new("prune", ["prune", folder], folder, Resumes: false, CheckPruning)
        {
            Undo = () => Mirror(unpruned, folder),
        };
        Job merge = new("merge", ["merge", folder, "-o", merged], merged, Resumes: false, run => CheckMerge(merged, run));
        yield return prunesFirst ? prune : merge;
        yield return prunesFirst ? merge : prune;

        var (texts, registry) = (Path.Combine(root, "originals.jsonl"), Path.Combine(root, "registry", "originals.db"));
        File.WriteAllLines(texts, Enumerable.Range(0, Originals).Select(i => $$"""{"id":"{{i}}","text":"{{Prose.Of(i)}}"}"""));
        yield return new(
            "register", ["copies", "register", registry, texts, "--json"],
            Directory.CreateDirectory(Path.GetDirectoryName(registry)!).FullName, Resumes: false,
            run => CheckRegistry(registry, run))
        {
            Undo = () =>
            {
                File.Delete(registry);
                registered.Clear();
            },
        };
    }

    public void NoteRequest(string url)
    {
        // A recrawl that was stopped after its last page is finished, and the same command rightly starts another.
        if (acknowledged.ContainsKey(url) && (web.Edition == 0 || acknowledged.Count < web.Changing.Count()))
        {
            repeated.Enqueue(url);
        }
    }

    private static void Mirror(string from, string to) =>
        Command.OutputAsync("sh", "-c", "rm -rf \"$1\" && cp -r \"$0\" \"$1\"", from, to).Wait();

    private void ReadMeanwhile()
    {
        using var crawl = OpenIfBegun(folder);
        Acknowledge(crawl?.Pages() ?? []);
    }

    /// <summary>Null where the first run was stopped before it had made its catalog.</summary>
    private CrawlFolder? OpenIfBegun(string path)
    {
        try
        {
            return CrawlFolder.Open(path);
        }
        catch (InputException) when (web.Edition == 0 && acknowledged.IsEmpty)
        {
            return null;
        }
    }

    /// <summary>A page that does not change shows nothing of having been recrawled.</summary>
    private void Acknowledge(IEnumerable<Page> pages)
    {
        foreach (var page in pages.Where(page => Shows(page, web.Edition) && (web.Edition == 0 || !Shows(page, 0))))
        {
            acknowledged[page.Url] = true;
        }
    }

    private static bool Shows(Page page, int edition) =>
        page.IsSuccess && page.Text == FlakyWeb.TextOf(FlakyWeb.PageOf(page.Url), edition);

    private List<string> CheckFolder(string path, bool isFinished)
    {
        using var crawl = OpenIfBegun(path);
        var pages = crawl?.Pages().ToList() ?? [];
        var current = pages.FindAll(page => Shows(page, web.Edition)).ConvertAll(page => page.Url);
        var held = pages.Where(page => Shows(page, 0)).Select(page => page.Url).Union(current).ToHashSet();
        var all = Enumerable.Range(0, FlakyWeb.Size).Select(web.UrlOf).ToList();
        List<string> wrongs =
        [
            .. crawl?.Verify().Problems ?? [],
            .. acknowledged.Keys.Except(current).Select(url => $"{url} was acknowledged and is lost"),
            .. (isFinished ? all.Except(current) : web.Edition > 0 ? all.Except(held) : []).Select(url => $"{url} is missing"),
            .. pages.Where(page => page.IsSuccess && !held.Contains(page.Url)).Select(page => $"{page.Url} has a wrong text"),
            .. repeated.Select(url => $"{url} was acknowledged and requested again"),
        ];
        Acknowledge(pages);
        return wrongs;
    }

    /// <summary>Each page that shows a new text is listed as updated, once, and nothing else is listed.</summary>
    private List<string> CheckChanges(string path)
    {
        using var crawl = CrawlFolder.Open(path);
        var listed = crawl.ListChanges(new() { Since = DateTimeOffset.UnixEpoch }).Select(change => (change.Url, change.Change));
        var made = web.Changing.Where(acknowledged.ContainsKey).Select(url => (url, ChangeKind.Updated));
        return listed.Order().SequenceEqual(made.Order()) ? []
            : [$"{made.Count()} pages were updated, but the changes are {string.Join(' ', listed.CountBy(one => one.Change))}"];
    }

    private List<string> CheckCrawl(SeineResult run) => CheckFolder(folder, isFinished: run.ExitCode == 0);

    private List<string> CheckRecrawl(SeineResult run) => [.. CheckCrawl(run), .. CheckChanges(folder)];

    private List<string> CheckPruning(SeineResult run)
    {
        List<string> wrongs = [.. CheckFolder(folder, isFinished: true), .. CheckChanges(folder)];
        using var crawl = CrawlFolder.Open(folder);
        var isLeft = run.ExitCode == 0 && (crawl.Verify().UncommittedBytes > 0 || crawl.Versions(web.UrlOf(0)).Count > 1);
        return isLeft ? [.. wrongs, "a finished pruning has left old versions or files"] : wrongs;
    }

    /// <summary>The output is a whole crawl or none.</summary>
    private List<string> CheckMerge(string merged, SeineResult run)
    {
        var wrongs = CheckFolder(folder, isFinished: true);
        if (run.ExitCode == 0 || File.Exists(Path.Combine(merged, "crawl.db")))
        {
            wrongs.AddRange([.. CheckFolder(merged, isFinished: true), .. CheckChanges(merged)]);
            Directory.Delete(merged, recursive: true);
        }

        return wrongs;
    }

    /// <summary>An original is acknowledged once its line is printed.</summary>
    private List<string> CheckRegistry(string path, SeineResult run)
    {
        var printed = (run with { Output = run.Output[..(run.Output.LastIndexOf('\n') + 1)] }).Json;
        registered.UnionWith(printed.Select(line => line.GetProperty("id").GetString()!));
        using var registry = CopyRegistry.Open(path);
        var listed = registry.List().Select(original => original.Id).ToList();
        bool IsFound(string id) => registry.Check(Prose.Of(int.Parse(id, null))[..600]).Any(match => match.Source.Id == id);
        return
        [
            .. registered.Except(listed).Select(id => $"the original {id} was acknowledged and is lost"),
            .. listed.Where((id, i) => i % 20 == 0 && !IsFound(id)).Select(id => $"a copy of the original {id} is not found"),
            .. run.ExitCode == 0 && registered.Count != Originals ? [$"{registered.Count} originals were told"] : (string[])[],
        ];
    }
}
