using System.Xml.Linq;
using Seine.Alerts;
using Seine.Catalog;
using Seine.Copies;
using Seine.Freshness;
using Seine.Merging;
using Seine.Pruning;
using Seine.Storage;
using Seine.Testing;
using Seine.Watching;

namespace Seine.Bench.PowerCuts;

/// <summary>Every command that writes files, on a small site whose pages all change with its edition.</summary>
internal static class Jobs
{
    private const int Pages = 8;
    private const int WatchedPages = 3;
    private const int Originals = 60;
    private const string Crawl = "new/crawl";
    private const string Merged = "merged";
    private const string Registry = "originals.db";
    private const string Owner = "ana";
    private const string Pruned = "each page has one version";

    /// <summary>The pages are slow enough that a crawl commits several times.</summary>
    public static Reply PageAt(string path, int edition) => int.TryParse(path[1..], out var page)
        ? Prose.Page(TextOf(page, edition), $"/{(page + 1) % Pages}") with { Latency = TimeSpan.FromMilliseconds(150) }
        : Reply.NotFound;

    public static List<Job> On(SimulatedWeb web)
    {
        string UrlOf(int page) => $"http://127.0.0.1:{web.Port}/{page}";
        string[] gently = ["--delay", "0", "--per-host", "1"];
        var crawl = new Job("crawl", null, ["crawl", UrlOf(0), "-o", Crawl, "--scope", "all", .. gently])
        {
            Read = root => ReadCrawl(root, Crawl),
            ReadMeanwhile = root => ReadCrawl(root, Crawl),
            Promises = [.. Editions(Pages, 0)],
            Recover = Reopen,
        };
        var watch = crawl with
        {
            Name = "watch",
            Follows = "watch-add",
            Command = ["watch", "run", Crawl, "--all", .. gently],
            Prepare = root => AddWatches(root, Enumerable.Range(1, WatchedPages - 1).Select(UrlOf)),
            Read = ReadWatches,
            Promises = [.. Editions(WatchedPages, 0)],
        };
        return
        [
            crawl,
            crawl with
            {
                Name = "recrawl", Follows = "crawl", Command = ["recrawl", Crawl, "--all"], Edition = 1,
                Promises = [.. Editions(Pages, 1)],
            },
            new("merge", "recrawl", ["merge", Crawl, "-o", Merged])
            {
                Read = root => ReadCrawl(root, Merged, mustBeWhole: true),
                Promises = [.. Editions(Pages, 1)],
                Recover = MergeAgain,
            },
            new("prune", "recrawl", ["prune", Crawl])
            {
                Read = crawl.Read, Promises = [Pruned], Recover = PruneAgain,
            },
            new("export", "crawl", ["export", Crawl, "-o", "pages.jsonl"])
            {
                Prepare = root => File.WriteAllText(Path.Combine(root, "pages.jsonl"), "an older export\n"), Outputs = ["pages"],
            },
            new("markdown", "crawl", ["export", Crawl, "--format", "markdown", "-o", "md"]) { Outputs = ["md/"] },
            new("dedup", null, ["dedup", "texts.jsonl", "-o", "out/kept/", "--groups", "out/groups.jsonl.gz"])
            {
                Prepare = root => WriteTexts(root, [0, 1, 2, 1]), Outputs = ["out/kept/", "out/groups"],
            },
            new("register", null, ["copies", "register", Registry, "texts.jsonl"])
            {
                Prepare = root => WriteTexts(root, Enumerable.Range(0, Originals)),
                Read = ReadRegistry,
                ReadOutput = output => output.Split('\n')[..^1],
                Promises = [.. Enumerable.Range(0, Originals).Select(id => $"registered {id}")],
                Recover = ReopenRegistry,
            },
            new("watch-add", null, ["watch", "add", Crawl, UrlOf(0), "--owner", Owner])
            {
                Read = ReadWatches, Promises = ["/0 is watched"], Recover = Reopen,
            },
            watch,
            watch with
            {
                Name = "watch-alerts", Follows = "watch", Prepare = _ => { }, Edition = 1,
                Promises = [.. Editions(WatchedPages, 1), .. Enumerable.Range(0, WatchedPages).Select(n => $"/{n} has an alert")],
            },
        ];
    }

    private static string TextOf(int page, int edition) => Prose.Of(page + 100 * edition);

    private static string PathOf(string url) => url[url.LastIndexOf('/')..];

    private static IEnumerable<string> Editions(int pages, int edition) =>
        Enumerable.Range(0, pages).Select(page => $"/{page} has edition {edition}");

    private static bool IsFilled(string path, FileFormat format)
    {
        using var database = File.Exists(path) ? Database.OpenIfFilled(path, format) : null;
        return database is not null;
    }

    private static void Ensure(bool holds, string fault) => _ = holds ? 0 : throw new InvalidDataException(fault);

    private static List<string> ReadCrawl(string root, string name, bool mustBeWhole = false)
    {
        var layout = new FolderLayout(Path.Combine(root, name));
        if (!(mustBeWhole ? layout.HoldsCrawl : IsFilled(layout.Catalog, CatalogTables.Format)))
        {
            return [];
        }

        using var crawl = CrawlFolder.Open(layout.Root);
        var verification = crawl.Verify();
        Ensure(verification.IsSound, $"verify fails: {string.Join("; ", verification.Problems.Take(2))}");
        List<string> facts = [];
        foreach (var page in crawl.Pages().Where(page => page.IsSuccess))
        {
            var number = int.Parse(PathOf(page.Url)[1..], null);
            var edition = Array.FindIndex([0, 1], each => page.Text == TextOf(number, each));
            Ensure(edition >= 0, $"{page.Url} has a wrong text");
            facts.AddRange(Enumerable.Range(0, edition + 1).Select(each => $"/{number} has edition {each}"));
        }

        Ensure(!mustBeWhole || facts.Count == 2 * Pages, "the merged crawl lacks pages");
        if (facts.Count == 2 * Pages && crawl.Pages().All(page => crawl.Versions(page.Url).Count == 1))
        {
            facts.Add(Pruned);
        }

        return facts;
    }

    /// <summary>A stored change has its alert, and a delivered alert is in the feed.</summary>
    private static List<string> ReadWatches(string root)
    {
        var (facts, layout) = (ReadCrawl(root, Crawl), new FolderLayout(Path.Combine(root, Crawl)));
        if (!IsFilled(layout.Control, ControlTables.Format))
        {
            return facts;
        }

        using var watches = WatchList.Open(layout.Root);
        using var alerts = AlertDesk.Open(layout.Root);
        using var crawl = CrawlFolder.Open(layout.Root);
        var inbox = alerts.Inbox(Owner);
        var raised = crawl.Database.All("SELECT alert FROM outbox", row => AlertJson.Read(row.Text(0))).Concat(inbox);
        facts.AddRange(watches.All().Select(watch => $"{PathOf(watch.Url)} is watched"));
        facts.AddRange(raised.Select(alert => $"{PathOf(alert.Url)} has an alert"));
        bool IsInStep(int page) => facts.Contains($"/{page} has edition 1") == facts.Contains($"/{page} has an alert");
        Ensure(Enumerable.Range(0, WatchedPages).All(IsInStep), "a change and its alert were not stored together");

        var feed = Path.Combine(layout.Feeds, AtomFeed.FileNameOf(Owner));
        var listed = File.Exists(feed) ? XDocument.Load(feed).Descendants().Count(each => each.Name.LocalName == "entry") : 0;
        Ensure(listed + alerts.Pending(Owner).Sum(route => route.Count) >= inbox.Count, "a delivered alert is not in the feed");
        return facts;
    }

    private static List<string> ReadRegistry(string root)
    {
        var path = Path.Combine(root, Registry);
        if (!IsFilled(path, CopyRegistry.Format))
        {
            return [];
        }

        using var database = Database.OpenToRead(path, CopyRegistry.Format);
        Ensure(database.First("PRAGMA quick_check", row => row.Text(0)) == "ok", "the registry is damaged");
        using var registry = CopyRegistry.OpenToRead(path);
        var ids = registry.List().Select(original => original.Id).ToList();
        bool IsFound(string id) => registry.Check(Prose.Of(int.Parse(id, null))[..600]).Any(match => match.Source.Id == id);
        Ensure(ids.Where((_, i) => i % 25 == 0).All(IsFound), "a copy of an original is not found");
        return ids.ConvertAll(id => $"registered {id}");
    }

    private static void WriteTexts(string root, IEnumerable<int> texts) => File.WriteAllLines(
        Path.Combine(root, "texts.jsonl"), texts.Select((text, id) => $$"""{"id":"{{id}}","text":"{{Prose.Of(text)}}"}"""));

    private static void AddWatches(string root, IEnumerable<string> urls)
    {
        using var watches = WatchList.Open(Path.Combine(root, Crawl));
        using var alerts = AlertDesk.Open(Path.Combine(root, Crawl));
        watches.AddAll([.. urls.Select(url => watches.All()[0] with { Id = 0, Url = url })]);
        alerts.SetNotifications(Owner, new() { FeedThreshold = 0 });
    }

    private static bool Reopen(string root)
    {
        CatalogWriter.Open(Path.Combine(root, Crawl), FeatureList.Schema, TimeProvider.System).Dispose();
        return false;
    }

    private static bool ReopenRegistry(string root)
    {
        CopyRegistry.Open(Path.Combine(root, Registry)).Dispose();
        return false;
    }

    private static bool MergeAgain(string root)
    {
        if (!new FolderLayout(Path.Combine(root, Merged)).HoldsCrawl)
        {
            Merger.Merge([Path.Combine(root, Crawl)], Path.Combine(root, Merged));
        }

        return true;
    }

    private static bool PruneAgain(string root)
    {
        Pruner.Prune(Path.Combine(root, Crawl));
        return true;
    }
}
