using Seine.Copies;
using Seine.Tests.Watching;
using Seine.Watching;

namespace Seine.Tests.Alerts;

public sealed class CopyAlertTests : WatchTest
{
    [Fact]
    public async Task A_crawl_a_recrawl_and_a_watch_each_tell_the_originals_owner_of_a_copy_once()
    {
        var (options, original) = (Site with { Copies = Scratch["originals.db"] }, Prose("essay") + ".");
        using (var registry = CopyRegistry.Open(options.Copies))
        {
            registry.Register([new("essay.txt", original), new(Web.Url("a.test/own"), Prose("own"))], new() { Owner = "ana" });
        }

        Web.Add("a.test/", Reply.Links("/now", "/later", "/own")).Add("a.test/now", Article(original))
            .Add("a.test/own", Article(Prose("own")));
        Web.Add("a.test/later", Article(Prose("other")), Article($"{Prose("other")}. {original}"))
            .Add("b.test/", Article(original));

        await CrawlAsync(options);
        Assert.Equal(["Copy /now"], Told());
        await RecrawlAsync(options);
        Add(On("b.test/", "bo"));
        await Watcher.RunAsync(options, WatchMode.Once, Cancellation);

        Assert.Equal(["Copy /now", "Copy /later", "Copy /"], Told());
        Assert.Contains("essay.txt by 100%", Inbox()[0].Summary);
    }

    [Fact]
    public async Task A_missing_registry_is_refused_before_a_folder_is_made()
    {
        await Assert.ThrowsAsync<InputException>(() => CrawlAsync(Site with { Copies = Scratch["none.db"] }));

        Assert.False(Directory.Exists(Folder));
    }
}
