using System.Collections.Concurrent;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Time.Testing;
using Seine.Catalog;
using Seine.Crawling;

namespace Seine.Hosting.Tests;

public sealed class HostingTests : IDisposable
{
    private readonly Shop shop = new(pages: 3);
    private readonly TempFolder scratch = new();
    private readonly FakeTimeProvider clock = new(DateTimeOffset.UtcNow);
    private readonly ConcurrentQueue<Product> handled = [];
    private readonly ConcurrentQueue<Session> sessions = [];
    private readonly ConcurrentQueue<string> log = [];

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    private CrawlOptions Options => new() { Seeds = [shop.Url], Folder = scratch["crawl"] };

    public void Dispose()
    {
        shop.Dispose();
        scratch.Dispose();
    }

    [Fact]
    public async Task Analysers_share_a_scope_for_each_page_and_each_item_has_its_own()
    {
        using var host = Build(services => services.AddScoped<IPageAnalyser, PageCounter>().AddSingleton(Options)
            .AddSeine(provider => provider.GetRequiredService<CrawlOptions>())
            .AddAnalyser<ProductReader>().OnItem<Product>(Handle));

        var crawl = await RunUntilAsync(host, HostedCrawlState.Ended);

        Assert.Equal(shop.Products, handled);
        Assert.Equal(
            new Dictionary<string, int> { [""] = 1, ["count read"] = 3, ["handle"] = 12 },
            sessions.CountBy(session => string.Join(' ', session.Uses)).ToDictionary());
        Assert.All(sessions, session => Assert.True(session.IsDisposed));
        Assert.Equal((3, CrawlEnding.Finished, null), (crawl.Status!.Pages, crawl.Status.LastRun!.Ending, crawl.Progress));
        Assert.Contains("Seine.default Information Run 1 has ended (Finished) after 4 requests.", log);
    }

    [Fact]
    public async Task An_analyser_that_throws_fails_its_page_and_gives_up_its_scope()
    {
        using var host = Build(services => services.AddSeine(Options).AddAnalyser<Thrower>().AddAnalyser<ProductReader>());

        var crawl = await RunUntilAsync(host, HostedCrawlState.Ended);

        Assert.Equal(3, crawl.Status!.Errors);
        Assert.Equal([true, true, true, true], sessions.Select(session => session.IsDisposed));
        Assert.Contains($"Seine.default Warning {shop.Url} failed (hook_failed): Thrower threw FormatException: odd", log);
    }

    [Fact]
    public async Task Each_of_several_crawls_has_its_own_analysers_handlers_and_status()
    {
        ConcurrentQueue<Counted> counted = [];
        using var host = Build(services =>
        {
            services.AddSeine(Options with { MaxPages = 1 }, "short").AddAnalyser<ProductReader>().OnItem<Product>(Handle);
            services.AddSeine(new CrawlOptions { Seeds = [shop.Url] }, "long").AddAnalyser<PageCounter>()
                .OnItem<Product>(Handle).OnItem<Counted>(async (item, _, _) => counted.Enqueue(item));
        });

        await RunUntilAsync(host, HostedCrawlState.Ended);

        long Pages(string name) => host.Services.GetRequiredKeyedService<HostedCrawl>(name).Status!.Pages;
        Assert.Equal((1, 3, 3), (Pages("short"), Pages("long"), counted.Count));
        Assert.Equal(shop.Products[..4], handled);
    }

    [Fact]
    public async Task Stopping_the_host_ends_the_run_and_the_next_start_resumes_with_the_item_in_hand()
    {
        using var endless = new Shop(Shop.Endless) { Latency = TimeSpan.FromMilliseconds(20) };
        var (options, stuck) = (Options with { Seeds = [endless.Url] }, new TaskCompletionSource());
        using (var first = Build(services => services.AddSeine(options).AddAnalyser<ProductReader>().OnItem<Product>(
            (product, scope, stopping) => product.Name == "P5" && stuck.TrySetResult()
                ? Task.Delay(Timeout.Infinite, stopping)
                : Handle(product, scope, stopping))))
        {
            var crawl = await RunUntilAsync(first, HostedCrawlState.Running);
            await Eventually.HoldsAsync(() => stuck.Task.IsCompleted && crawl.Progress?.Pages > 1);
            await first.StopAsync(Cancellation);
            Assert.Equal((HostedCrawlState.Ended, CrawlEnding.Interrupted), (crawl.State, crawl.Status!.LastRun!.Ending));
        }

        endless.End();
        using var second = Build(services => services.AddSeine(options).AddAnalyser<ProductReader>().OnItem<Product>(Handle));
        await RunUntilAsync(second, HostedCrawlState.Ended);

        Assert.Equal(endless.Products.OrderBy(product => product.Name), handled.OrderBy(product => product.Name));
        Assert.Equal(endless.Pages, endless.PagesServed);
    }

    [Fact]
    public async Task A_handler_is_tried_again_and_one_that_keeps_failing_fails_the_host_and_loses_nothing()
    {
        var tries = new ConcurrentDictionary<string, int>();
        int CountTry(Product product) => tries.AddOrUpdate(product.Name!, 1, (_, count) => count + 1);
        using (var first = Build(services => services.AddSeine(Options).AddAnalyser<ProductReader>().OnItem<Product>(
            (product, scope, stopping) => (product.Name, CountTry(product)) is ("P1", 1) or ("P2", _)
                ? throw new TimeoutException("The database is down.")
                : Handle(product, scope, stopping))))
        {
            var crawl = first.Services.GetRequiredService<HostedCrawl>();
            await first.StartAsync(Cancellation);
            var running = first.WaitForShutdownAsync(Cancellation);
            await Eventually.HoldsAsync(() =>
            {
                clock.Advance(TimeSpan.FromMinutes(1));
                return running.IsCompleted;
            });

            Assert.Contains("The database is down.", (await Assert.ThrowsAsync<SeineException>(() => running)).Message);
            Assert.Equal((HostedCrawlState.Failed, 2, 6), (crawl.State, tries["P1"], tries["P2"]));
            Assert.Contains("TimeoutException", crawl.Error);
            Assert.Contains(log, line => line.StartsWith("Seine.default Critical The crawl", StringComparison.Ordinal));
        }

        using var second = Build(services => services.AddSeine(Options).AddAnalyser<ProductReader>().OnItem<Product>(Handle));
        await RunUntilAsync(second, HostedCrawlState.Ended);

        Assert.Equal(shop.Products.OrderBy(product => product.Name), handled.OrderBy(product => product.Name));
    }

    [Fact]
    public async Task A_recrawl_keeps_its_time_across_a_restart_and_hands_over_only_what_changed()
    {
        DateTimeOffset? due;
        using (var first = Build(AddDaily))
        {
            due = (await RunUntilAsync(first, HostedCrawlState.Waiting)).NextRun;
            await first.StopAsync(Cancellation);
        }

        clock.Advance(TimeSpan.FromHours(20));
        shop.Web.Add("/shop/2.html", "<li class=product><h2>New</h2>");
        using var second = Build(AddDaily);
        var crawl = await RunUntilAsync(second, HostedCrawlState.Waiting);
        Assert.Equal((due, 3), (crawl.NextRun, shop.PagesServed));

        clock.SetUtcNow(due!.Value);
        await Eventually.HoldsAsync(() => crawl.NextRun == due + TimeSpan.FromDays(1));

        Assert.Equal([.. shop.Products, new("New", null)], handled);
        Assert.Equal(6, shop.PagesServed);
    }

    [Fact]
    public async Task A_recrawl_that_was_stopped_goes_on_at_the_next_start()
    {
        using (var first = Build(AddDaily))
        {
            var crawl = await RunUntilAsync(first, HostedCrawlState.Waiting);
            shop.Web.Add("/shop/1.html", Reply.Stall, Reply.Html("<li class=product><h2>New</h2>"));
            clock.SetUtcNow(crawl.NextRun!.Value);
            await Eventually.HoldsAsync(() => shop.Web.Requests.Count(request => request.Path == "/shop/1.html") == 2);
            await first.StopAsync(Cancellation);
        }

        Assert.True(RecrawlSchedule.HasUnfinishedRecrawl(Options.Folder));
        using var second = Build(AddDaily);
        await RunUntilAsync(second, HostedCrawlState.Waiting);

        Assert.Equal([.. shop.Products, new("New", null)], handled);
        Assert.Equal((7, false), (shop.PagesServed, RecrawlSchedule.HasUnfinishedRecrawl(Options.Folder)));
    }

    [Theory]
    [InlineData("range", "depth")]
    [InlineData("no seed", "to resume")]
    [InlineData("no folder", "Set CrawlOptions.Folder")]
    [InlineData("same folder", "The crawl 'other' has the same")]
    [InlineData("missing service", "Unable to resolve service for type 'System.Uri'")]
    public async Task What_cannot_work_fails_the_start(string fault, string message)
    {
        using var host = Build(services => _ = fault switch
        {
            "range" => services.AddSeine(Options with { Depth = -1 }),
            "no seed" => services.AddSeine(Options with { Seeds = [] }),
            "no folder" => services.AddSeine(new CrawlOptions { Seeds = [shop.Url] }).RecrawlEvery(TimeSpan.FromDays(1)),
            "same folder" => services.AddSeine(Options, "other") is { } ? services.AddSeine(Options) : null,
            _ => services.AddSeine(Options).AddAnalyser<Needy>(),
        });

        var error = await Assert.ThrowsAnyAsync<SeineException>(() => host.StartAsync(Cancellation));

        Assert.StartsWith("The crawl 'default' cannot start. ", error.Message);
        Assert.Contains(message, error.Message, StringComparison.OrdinalIgnoreCase);
    }

    [Fact]
    public void Two_crawls_cannot_share_a_name()
    {
        var services = new ServiceCollection();
        services.AddSeine(Options);

        Assert.Contains("named 'default'", Assert.Throws<InputException>(() => services.AddSeine(Options)).Message);
    }

    private static async Task<HostedCrawl> RunUntilAsync(IHost host, HostedCrawlState state)
    {
        await host.StartAsync(Cancellation);
        await Eventually.HoldsAsync(() => host.Services.GetServices<HostedCrawl>()
            .All(crawl => crawl.Error is null ? crawl.State == state : throw new InvalidOperationException(crawl.Error)));
        return host.Services.GetRequiredService<HostedCrawl>();
    }

    private void AddDaily(IServiceCollection services) =>
        services.AddSeine(Options).AddAnalyser<ProductReader>().OnItem<Product>(Handle).RecrawlEvery(TimeSpan.FromDays(1));

    private IHost Build(Action<IServiceCollection> add) => new HostBuilder()
        .UseDefaultServiceProvider(provider => provider.ValidateScopes = true)
        .ConfigureLogging(logging => logging.AddProvider(new Log(log, "")))
        .ConfigureServices(services => services.AddSingleton<TimeProvider>(clock).AddSingleton(sessions).AddScoped<Session>())
        .ConfigureServices(add)
        .Build();

    private Task Handle(Product product, IServiceProvider scope, CancellationToken stopping)
    {
        scope.GetRequiredService<Session>().Use("handle");
        handled.Enqueue(product);
        return Task.CompletedTask;
    }

    private sealed record Counted(int Rows);

    /// <summary>Stands for a DbContext.</summary>
    private sealed class Session : IAsyncDisposable
    {
        public Session(ConcurrentQueue<Session> all) => all.Enqueue(this);

        public List<string> Uses { get; } = [];

        public bool IsDisposed { get; private set; }

        public void Use(string purpose) => Uses.Add(IsDisposed ? "too late" : purpose);

        public async ValueTask DisposeAsync() => IsDisposed = true;
    }

    private sealed class ProductReader(Session session) : IPageAnalyser
    {
        public async Task AnalyseAsync(FetchedPage page)
        {
            await Task.Yield();
            session.Use("read");
            page.Select(".product").ToList().ForEach(row => page.Emit(new Product(row.Text("h2"), row.Text(".price"))));
        }
    }

    private sealed class PageCounter(Session session) : IPageAnalyser
    {
        public async Task AnalyseAsync(FetchedPage page)
        {
            session.Use("count");
            page.Emit(new Counted(page.Select(".product").Count));
        }
    }

    private sealed class Thrower : IPageAnalyser
    {
        public Task AnalyseAsync(FetchedPage page) => throw new FormatException("odd");
    }

    private sealed class Needy(Uri unregistered) : IPageAnalyser
    {
        public async Task AnalyseAsync(FetchedPage page) => page.Emit(unregistered);
    }

    private sealed class Log(ConcurrentQueue<string> lines, string category) : ILoggerProvider, ILogger
    {
        public ILogger CreateLogger(string categoryName) => new Log(lines, categoryName);

        public IDisposable? BeginScope<TState>(TState state) where TState : notnull => null;

        public bool IsEnabled(LogLevel logLevel) => true;

        public void Dispose()
        {
        }

        void ILogger.Log<T>(LogLevel level, EventId id, T state, Exception? error, Func<T, Exception?, string> format) =>
            lines.Enqueue($"{category} {level} {format(state, error)}");
    }
}
