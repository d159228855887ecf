using System.Collections.Concurrent;
using System.Globalization;
using System.IO.Compression;
using System.Net;
using Microsoft.Extensions.Logging;
using Seine.Crawling;

namespace Seine.Tests.Scraping;

public sealed class HookTests : ShopTest
{
    [Fact]
    public async Task A_link_is_filtered_by_its_text_until_another_link_admits_it()
    {
        Web.Add("a.test/", "<a href=/old>Archive</a><a href=/both>Archive</a><a href=/news>News</a>")
            .Add("a.test/news", "<a href=/both>Both</a>").Add("a.test/both", "both");
        var options = From("a.test/") with { Follow = link => link.Text != "Archive" };

        await CrawlAsync(options);
        await CrawlAsync(options with { Depth = 9 });

        AssertRequested("a.test/", "a.test/news", "a.test/both");
        Assert.Equal("filtered", FateOf("a.test/old"));
    }

    [Fact]
    public async Task Every_label_of_a_link_is_asked_about()
    {
        Web.Add("a.test/", "<a href=/2><img src=arrow.png></a><a href=/2>2</a><a href=/3>3</a><a href=/2>Next</a>");

        await CrawlAsync(From("a.test/") with { Follow = link => link.Text == "Next" });

        AssertRequested("a.test/", "a.test/2");
    }

    [Fact]
    public async Task An_async_request_hook_is_refused() => Assert.Contains(
        "cannot be async",
        (await Assert.ThrowsAsync<InputException>(() => CrawlAsync(Shop with { OnRequest = async _ => await Task.Yield() })))
            .Message,
        StringComparison.Ordinal);

    [Fact]
    public async Task A_hook_that_never_returns_fails_its_page_at_the_deadline()
    {
        var options = Shop with { Depth = 0, Fetch = Shop.Fetch with { Deadline = TimeSpan.FromSeconds(3) } };

        var status = await CrawlAsync(options with { OnPage = _ => new TaskCompletionSource().Task });

        Assert.Contains("longer than", PageAt("a.test/shop/0.html").Error?.Detail, StringComparison.Ordinal);
        Assert.All(status.Warnings, warning => Assert.DoesNotContain("seine crawl", warning.Advice, StringComparison.Ordinal));
    }

    [Fact]
    public async Task Links_are_fetched_in_the_order_of_their_ranks()
    {
        Web.Add("a.test/", "<a href=/a>-5</a><a href=/b>1e12</a><a href=/c>0.5</a><a href=/d>2e12</a>");

        await CrawlAsync(From("a.test/") with { Rank = link => double.Parse(link.Text, CultureInfo.InvariantCulture) });

        Assert.Equal(["a.test/", "a.test/d", "a.test/b", "a.test/c", "a.test/a"], Requested);
    }

    [Fact]
    public async Task A_header_that_a_hook_sets_is_sent_and_not_archived()
    {
        await CrawlAsync(Shop with { OnRequest = request => request.Headers["X-Key"] = "s3cret" });

        Assert.Equal(Enumerable.Repeat("s3cret", 6), Web.Requests.Select(request => request.Header("X-Key")));
        using var archive = new StreamReader(
            new GZipStream(File.OpenRead(Directory.GetFiles($"{Folder}/warc")[0]), CompressionMode.Decompress));
        Assert.DoesNotContain("s3cret", await archive.ReadToEndAsync(Cancellation), StringComparison.Ordinal);
    }

    [Fact]
    public async Task An_enqueued_URL_is_fetched_outside_the_scope_by_a_later_run_and_leads_no_further()
    {
        Web.Add("a.test/api/next", "<a href=/api/other></a>");
        var options =
            Shop with { OnPage = async page => page.Enqueue(await Task.FromResult(page.Depth == 0 ? "/api/next" : null)) };

        await CrawlAsync(options with { MaxPages = 1 });
        await CrawlAsync(Shop);

        Assert.Equal(("fetched", "out_of_scope"), (FateOf("a.test/api/next"), FateOf("a.test/api/other")));
    }

    [Fact]
    public async Task A_reader_that_throws_fails_its_page_alone_and_the_next_run_tries_it_again()
    {
        async Task FailOnOne(FetchedPage page)
        {
            await EmitProducts(page);
            _ = page.Depth == 1 ? throw new TaskCanceledException("the API timed out") : 0;
        }

        var status = await CrawlAsync(Shop with { OnPage = FailOnOne });

        var failed = PageAt("a.test/shop/1.html");
        Assert.Equal(new Reason("hook_failed", "OnPage threw TaskCanceledException: the API timed out"), failed.Error);
        Assert.Equal((false, 4, 1, 16), (failed.IsSuccess, status.Successes, status.Errors, Stored().Length));
        Assert.Equal(0, (await CrawlAsync(Shop)).Errors);
        Assert.Equal(Products.OrderBy(product => product.Name), Stored().OrderBy(product => product.Name));
    }

    [Theory]
    [InlineData("Follow")]
    [InlineData("Rank")]
    [InlineData("OnRequest")]
    [InlineData("Fetcher")]
    public async Task Any_other_hook_that_throws_fails_its_page_with_its_message(string hook)
    {
        Web.Add("a.test/", "<a href=/bad></a><a href=/good></a>").Add("a.test/bad", "<a href=/beyond></a>")
            .Add("a.test/good", "good");
        static int Check(string url) =>
            url.EndsWith("/bad", StringComparison.Ordinal) ? throw new InputException("not this one") : 0;
        var options = From("a.test/");

        await CrawlAsync(hook switch
        {
            "Follow" => options with { Follow = link => Check(link.Source) == 0 },
            "Rank" => options with { Rank = link => Check(link.Source) },
            "OnRequest" => options with { OnRequest = request => Check(request.Url) },
            _ => options with
            {
                Fetcher = (request, _) => Html(Check($"{request.RequestUri}") + "<a href=/bad></a><a href=/good></a>"),
            },
        });

        Assert.Equal("hook_failed", PageAt("a.test/bad").Error?.Code);
        Assert.Contains("not this one", PageAt("a.test/bad").Error?.Detail, StringComparison.Ordinal);
        Assert.True(PageAt("a.test/good").IsSuccess);
    }

    [Fact]
    public async Task A_hook_that_is_cancelled_with_the_crawl_loses_no_page()
    {
        using var stop = new CancellationTokenSource();
        async Task Stop(FetchedPage page)
        {
            await stop.CancelAsync();
            stop.Token.ThrowIfCancellationRequested();
        }

        await Crawler.RunAsync(Shop with { OnPage = Stop }, stop.Token);

        Assert.Equal(Products, await Crawler.ScrapeAsync<Product>(Shop, Cancellation).ToArrayAsync(Cancellation));
    }

    [Fact]
    public async Task A_programs_own_fetcher_makes_every_request()
    {
        await CrawlAsync(From("a.test/") with
        {
            Fetcher = (request, _) => Html($"<title>{request.RequestUri!.AbsolutePath}</title><a href=/two></a>"),
        });

        Assert.Equal((0, "/two"), (Web.RequestCount, PageAt("a.test/two").Title));
        Assert.True(Read(crawl => crawl.Verify().IsSound));
    }

    [Fact]
    public async Task A_logger_is_told_of_notices_failures_and_the_end()
    {
        var log = new Log();

        await CrawlAsync(
            Shop with { Logger = log, OnPage = page => page.Depth == 2 ? throw new FormatException("odd") : Task.CompletedTask });

        Assert.Contains(log.Lines, line => line.StartsWith("Information Scope: under a.test", StringComparison.Ordinal));
        Assert.Contains(
            $"Warning {Web.Url("a.test/shop/2.html")} failed (hook_failed): OnPage threw FormatException: odd", log.Lines);
        Assert.Equal("Information Run 1 has ended (Finished) after 6 requests.", log.Lines.Last());
    }

    private static Task<HttpResponseMessage> Html(string body) =>
        Task.FromResult(new HttpResponseMessage(HttpStatusCode.OK) { Content = new StringContent(body, null, "text/html") });

    private sealed class Log : ILogger
    {
        public ConcurrentQueue<string> Lines { get; } = [];

        public IDisposable? BeginScope<TState>(TState state) where TState : notnull => null;

        public bool IsEnabled(LogLevel logLevel) => true;

        void ILogger.Log<TState>(
            LogLevel level, EventId id, TState state, Exception? error, Func<TState, Exception?, string> format) =>
            Lines.Enqueue($"{level} {format(state, error)}");
    }
}
