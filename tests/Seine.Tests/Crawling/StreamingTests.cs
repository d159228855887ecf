using Seine.Crawling;

namespace Seine.Tests.Crawling;

public sealed class StreamingTests : CrawlTest
{
    [Fact]
    public async Task Pages_arrive_while_the_crawl_goes_on()
    {
        var firstArrived = new TaskCompletionSource();
        Web.Add("a.test/", "<title>First</title><a href=/second></a>").Add("a.test/second", Reply.Scripted(async connection =>
        {
            await firstArrived.Task;
            await connection.WriteAsync("HTTP/1.1 200 OK\r\nContent-Type: text/html\r\n\r\n<title>Second</title>");
        }));
        List<string?> titles = [];

        await foreach (var page in Crawler.CrawlAsync(From("a.test/"), Cancellation))
        {
            titles.Add(page.Title);
            firstArrived.TrySetResult();
        }

        Assert.Equal(["First", "Second"], titles);
    }

    [Fact]
    public async Task Leaving_the_loop_stops_the_crawl_and_the_next_one_repeats_nothing()
    {
        Web.Fallback = request => Reply.Links(request.Path.Length < 11 ? [$"{request.Path}a", $"{request.Path}b"] : []);
        var options = From("a.test/") with { IgnoreRobots = true };

        await foreach (var page in Crawler.CrawlAsync(options, Cancellation))
        {
            Assert.Equal(0, page.Depth);
            break;
        }

        Assert.InRange(Web.RequestCount, 1, 2_000);
        Assert.Equal(2_047, (await CrawlAsync(options)).Pages);
        Assert.Equal(2_047, Web.RequestCount);
    }

    [Theory]
    [InlineData("break")]
    [InlineData("cancel")]
    [InlineData("throw")]
    public async Task Every_page_is_delivered_however_the_loop_is_left(string how)
    {
        Web.Fallback = request => Reply.Links(request.Path == "/" ? [.. Enumerable.Range(1, 299).Select(i => $"/p{i}")] : []);
        using var stop = new CancellationTokenSource();
        List<string> handled = [];

        var error = await Record.ExceptionAsync(async () =>
        {
            await foreach (var page in Crawler.CrawlAsync(From("a.test/"), stop.Token))
            {
                if (handled.Count == 10 && how != "cancel")
                {
                    _ = how == "throw" ? throw new IOException() : 0;
                    break;
                }

                handled.Add(page.Url);
                await (handled.Count == 10 && how == "cancel" ? stop.CancelAsync() : Task.CompletedTask);
            }
        });
        Assert.Equal((10, how == "break"), (handled.Count, error is null));
        handled.AddRange(
            await Crawler.CrawlAsync(From("a.test/"), Cancellation).Select(page => page.Url).ToListAsync(Cancellation));

        Assert.Equal((300, 300), (handled.Distinct().Count(), Requested.Length));
        Assert.InRange(handled.Count, 300, 301);
    }

    [Fact]
    public async Task A_run_that_a_limit_ends_still_delivers_all_that_it_stored()
    {
        Web.Fallback = request => Reply.Links($"{request.Path}a", $"{request.Path}b");

        Assert.Equal(
            600, await Crawler.CrawlAsync(From("a.test/") with { MaxPages = 600 }, Cancellation).CountAsync(Cancellation));
    }

    [Fact]
    public async Task Seeds_that_are_added_inside_the_loop_are_crawled_by_the_same_run()
    {
        Web.Fallback = _ => Reply.Links();
        var count = 0;

        await foreach (var _ in Crawler.CrawlAsync(From("a.test/0/"), Cancellation))
        {
            await Task.Delay(300, Cancellation);
            await using var control = Seine.Steering.CrawlControl.Open(Folder);
            await control.AddSeedsAsync(++count < 4 ? [Web.Url($"a.test/{count}/")] : []);
        }

        Assert.Equal(4, count);
    }

    [Fact]
    public async Task A_reader_that_stalls_holds_the_crawl_back()
    {
        Web.Fallback = request => Reply.Links($"{request.Path}a", $"{request.Path}b");
        await using var pages = Crawler.CrawlAsync(From("a.test/") with { PerHost = 4 }, Cancellation)
            .GetAsyncEnumerator(Cancellation);

        await pages.MoveNextAsync();
        await Task.Delay(1_500, Cancellation);

        Assert.InRange(Web.RequestCount, 1, 600);
    }

    [Fact]
    public async Task A_bad_option_is_refused_before_a_folder_is_made()
    {
        var crawl = Crawler.CrawlAsync(From("a.test/") with { Exclude = ["("] }, Cancellation);
        await Assert.ThrowsAsync<InputException>(async () => await crawl.ToListAsync(Cancellation));
        Assert.False(Directory.Exists(Folder));
    }
}
