using System.Text.Json;
using Seine.Alerts;
using Seine.Browsing;
using Seine.Catalog;
using Seine.Copies;
using Seine.Crawling;
using Seine.Duplicates;
using Seine.Exporting;
using Seine.Freshness;
using Seine.Merging;
using Seine.Profiles;
using Seine.Pruning;
using Seine.Search;
using Seine.Storage;
using Seine.Watching;
using Seine.Web.Accounts;

namespace Seine.Web.Tests.Formats;

/// <summary>Each sample is a folder and a registry as one release wrote them. Every later release must open them whole.</summary>
public sealed class StoredFormatTests : IDisposable
{
    private const string Site = "http://harbour.test/";

    private static readonly string SamplesFolder = Path.Combine(Repository.Root, "tests", "samples");

    private readonly SampleWorld world = new();
    private readonly TempFolder scratch = new();

    public static TheoryData<string> Samples =>
        [.. Directory.GetDirectories(SamplesFolder).Select(path => Path.GetFileName(path))];

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    private string Folder => scratch["sample/crawl"];

    /// <summary>If this fails, give the file a new format version, and run scripts/record-sample with the next number.</summary>
    [Fact]
    public async Task The_newest_sample_has_the_tables_that_are_written_today()
    {
        await world.WriteSampleAsync(scratch["fresh"], Cancellation);
        if (Environment.GetEnvironmentVariable("SEINE_RECORD_SAMPLE") is { } name)
        {
            Copy(scratch["fresh"], Path.Combine(SamplesFolder, name));
        }

        Copy(Directory.GetDirectories(SamplesFolder).MaxBy(path => int.Parse(Path.GetFileName(path), null))!, scratch["sample"]);

        Assert.Equal(TablesIn(scratch["fresh"]), TablesIn(scratch["sample"]));
    }

    [Theory]
    [MemberData(nameof(Samples))]
    public void A_sample_is_read_whole(string sample)
    {
        Copy(Path.Combine(SamplesFolder, sample), scratch["sample"]);
        using var crawl = CrawlFolder.Open(Folder);

        Assert.Empty(crawl.Verify(cancellation: Cancellation).Problems);
        crawl.Export(ExportFormat.Jsonl, scratch["pages.jsonl"], cancellation: Cancellation);
        var pages = File.ReadLines(scratch["pages.jsonl"]).Select(line => JsonElement.Parse(line))
            .ToDictionary(page => page.GetProperty("url").GetString()!);
        Assert.Equal((8, SampleWorld.Story), (pages.Count, pages[Site + "same"].GetProperty("text").GetString()));
        Assert.Equal("The ferry leaves at noon.", Assert.Single(crawl.Find(Site + "notice")!.Fields!["lead"]));
        Assert.Equal(crawl.Body(crawl.Find(Site + "story")!).ToArray(), crawl.Body(crawl.Find(Site + "same")!).ToArray());
        string[] unfetched = [Site + "broken", "http://elsewhere.test/", "http://shop.test/"];
        Assert.Equal([UrlFate.Failed, UrlFate.Skipped, UrlFate.Queued], unfetched.Select(url => crawl.Explain(url).Fate));

        Assert.Equal([$"Gone {Site}withdrawn", $"Updated {Site}notice"], ChangesIn(crawl));
        Assert.Contains(new(Diffs.DiffKind.Removed, "dawn"), crawl.Diff(Site + "notice").Text);
        Assert.Equal(2, Assert.Single(crawl.DuplicateGroups()).Duplicates);
        Assert.True(crawl.FindSite("harbour.test")?.Cms is { Name: "WordPress", Version: "6.4" });
        using var search = new SearchIndex(crawl);
        Assert.Equal(Site + "notice", Assert.Single(search.Search("ferry")).Url);
        using var browse = new BrowseIndex(crawl);
        Assert.Equal(Site, Assert.Single(browse.LinksTo(Site + "near")).Url);

        using var desk = AlertDesk.Open(Folder);
        Assert.True(desk.Inbox("ana") is [{ Kind: AlertKind.Updated, IsRead: true, Title: "Prices", WatchId: 1, Diff: [_, _] }]);
        Assert.Equal(("bo@harbour.test", "smtp://mail.test"), (desk.NotificationsOf("bo").Email?.Address, desk.MailServer?.Url));
        using var accounts = AccountBook.Open(Folder);
        Assert.True(accounts.All() is [{ Name: "ana", IsAdmin: true }] && accounts.Tokens("ana") is [{ Label: "scripts" }]);
        Assert.True(accounts.HasPassword("ana", SampleWorld.Password));
    }

    [Theory]
    [MemberData(nameof(Samples))]
    public async Task A_sample_is_resumed_recrawled_watched_pruned_and_merged(string sample)
    {
        Copy(Path.Combine(SamplesFolder, sample), scratch["sample"]);

        await Crawler.RunAsync(world.OptionsOf(Folder), Cancellation);
        Assert.Equal("shop.test/", Assert.Single(world.Requests, request => request.Path != "/robots.txt").Page);

        // The new page joins its group only if its fingerprints are made as the stored ones were.
        using (var resumed = CrawlFolder.Open(Folder))
        {
            Assert.Equal(3, Assert.Single(resumed.DuplicateGroups()).Duplicates);
        }

        world.Publish("The ferry leaves at dusk.", "30");
        var watching = await Watcher.RunAsync(world.OptionsOf(Folder), WatchMode.All, Cancellation);
        var recrawl = await Recrawler.RunAsync(world.OptionsOf(Folder), RecrawlMode.All, Cancellation);
        Assert.Equal((1, 0, 1, 0), (watching.Alerts, recrawl.New, recrawl.Updated, recrawl.Gone));
        Assert.Contains(world.Requests, request => request.Header("If-None-Match") == "\"1\"");

        Assert.NotEqual(0, Pruner.Prune(Folder, cancellation: Cancellation).Bytes);
        Merger.Merge([Folder], scratch["merged"], cancellation: Cancellation);
        using var merged = CrawlFolder.Open(scratch["merged"]);
        Assert.Empty(merged.Verify(cancellation: Cancellation).Problems);
        Assert.Equal([$"Updated {Site}notice"], ChangesIn(merged));
    }

    [Theory]
    [MemberData(nameof(Samples))]
    public void A_samples_registry_finds_copies_and_takes_more_originals(string sample)
    {
        Copy(Path.Combine(SamplesFolder, sample), scratch["sample"]);
        using var registry = CopyRegistry.Open(scratch["sample/registry.db"]);

        registry.Register([new("late", Prose.Of(4))]);

        Assert.Equal(["essays", "public"], registry.Collections());
        var found = registry.Check($"{SampleWorld.Story[..600]} {Prose.Of(4)[..500]}").Select(match => match.Source);
        Assert.Equal([("late", null), ("story", "ana")], found.Select(source => (source.Id, source.Owner)).Order());
    }

    public void Dispose()
    {
        world.Dispose();
        scratch.Dispose();
    }

    private static List<string> ChangesIn(CrawlFolder crawl) =>
        [.. crawl.ListChanges().Select(change => $"{change.Change} {change.Url}").Order(StringComparer.Ordinal)];

    private static List<string> TablesIn(string sample)
    {
        (string File, Schema Schema)[] files =
        [
            ("crawl/crawl.db", FeatureList.Schema.Catalog), ("crawl/control.db", FeatureList.Schema.Control),
            ("crawl/search.db", Indexer.Schema), ("crawl/browse.db", BrowseIndexer.Schema), ("registry.db", CopyRegistry.Format),
        ];
        return
        [
            .. files.SelectMany(file =>
            {
                using var database = Database.OpenToRead(Path.Combine(sample, file.File), file.Schema);
                return database.All("SELECT sql FROM sqlite_schema ORDER BY name", row => $"{file.File}: {row.Text(0)}");
            }),
        ];
    }

    private static void Copy(string from, string to)
    {
        foreach (var file in Directory.GetFiles(from, "*", SearchOption.AllDirectories))
        {
            var target = new FileInfo(Path.Combine(to, Path.GetRelativePath(from, file)));
            target.Directory!.Create();
            File.Copy(file, target.FullName);
        }
    }
}
