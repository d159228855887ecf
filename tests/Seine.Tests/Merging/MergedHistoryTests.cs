using Seine.Alerts;
using Seine.Merging;
using Seine.Pruning;
using Seine.Tests.Watching;
using Seine.Watching;

namespace Seine.Tests.Merging;

public sealed class MergedHistoryTests : WatchTest
{
    [Fact]
    public async Task Watches_go_on_from_what_they_have_seen_and_every_folders_alerts_are_kept()
    {
        Web.Add("/", Article(Prose("one")), Article(Prose("two")), Article(Prose("three")), Article(Prose("four")));
        Add(On("b.test/", "bo"));
        await CheckAsync(times: 2);
        var other = MoveAside("other");
        var watch = Add(On("c.test/"), On("a.test/"))[1];
        Remove(1);
        await CheckAsync(times: 2);
        AtDesk(desk => desk.MarkAllRead("ana"));
        AtDesk(desk => desk.MailServer = new MailServer("smtp://mail.test", "seine@a.test"));
        var last = MoveAside("last");
        Merger.Merge([other, last], Scratch["once"], cancellation: Cancellation);

        Merger.Merge([Scratch["once"], other], Folder, cancellation: Cancellation);

        Assert.Equal("seine@a.test", AtDesk(desk => desk.MailServer?.From));
        Web.Add("/", Article(Prose("five")));
        await CheckAsync();
        Assert.Equal([(watch.Id, true), (watch.Id, false)], Inbox().Select(alert => (alert.WatchId ?? 0, alert.IsRead)));
        Assert.Equal(["Updated /"], Told("bo"));
        using var list = WatchList.Open(Folder);
        Assert.Equal(["ana", "bo"], list.All().Select(kept => kept.Owner));
    }

    [Fact]
    public async Task A_page_that_has_expired_from_its_watch_does_not_come_back_as_the_crawls()
    {
        Web.Add("/", request => Article(Prose(request.Host[..1])));
        await CrawlAsync(Site);
        Add(On("b.test/"));
        await CheckAsync();
        Remove(1);
        await CheckAsync(times: 2);

        Merger.Merge([MoveAside("input")], Folder, cancellation: Cancellation);

        await RecrawlAsync();
        Assert.Equal([Web.Url("a.test/")], Read(crawl => crawl.Pages().Select(page => page.Url).ToList()));
        AssertRequested("a.test/", "b.test/", "a.test/");
        AssertSound();
    }

    [Fact]
    public async Task A_pruned_folder_keeps_its_changes()
    {
        Web.Add("/", Article(Prose("home"), "/edited", "/gone"), Article(Prose("home"), "/edited", "/gone", "/new"));
        Web.Add("/edited", Article(Prose("old")), Article(Prose("edited"))).Add("/gone", Article(Prose("gone")), Reply.NotFound);
        Web.Add("/new", Article(Prose("new")));
        await CrawlAsync(Site);
        await RecrawlAsync();
        Pruner.Prune(Folder, cancellation: Cancellation);

        Merger.Merge([MoveAside("input")], Folder, cancellation: Cancellation);

        Assert.Equal(["Gone /gone", "New /new", "Updated /edited"], Changed());
    }

    private void Remove(long watch)
    {
        using var list = WatchList.Open(Folder);
        Assert.True(list.Remove(watch, "ana"));
    }

    private string MoveAside(string name)
    {
        Directory.Move(Folder, Scratch[name]);
        return Scratch[name];
    }
}
