using System.Globalization;
using Seine.Frontier;
using Seine.Traps;
using Seine.Urls;

namespace Seine.Tests.Crawling;

public sealed class TrapTests : CrawlTest
{
    private const string Letters = "abcdefghijklmnopqrstuvwxyz";

    private static readonly string[] Topics = ["herring", "mackerel", "plaice", "sole", "turbot", "whiting"];

    [Theory]
    [InlineData("/events/{0:yyyy/MM}")]
    [InlineData("/view?y={0:yyyy}&m={0:MM}")]
    [InlineData("/p?n={1}")]
    public async Task An_endless_calendar_ends_and_its_events_are_kept(string pattern)
    {
        Dictionary<string, int> offsets = [];
        var start = new DateTime(2026, 6, 1);
        string Link(int offset)
        {
            var path = string.Format(CultureInfo.InvariantCulture, pattern, start.AddMonths(offset), offset + 5_000);
            offsets[path] = offset;
            return $"<a href='{path}'>&gt;</a>";
        }

        Web.Add("a.test/", Link(0)).Add("a.test/regatta", "<p>The regatta sails at noon.");
        Web.Fallback = request => !offsets.TryGetValue(request.Path, out var n) ? Reply.NotFound : Reply.Html(
            $"<h1>{start.AddMonths(n).ToString("MMMM yyyy", CultureInfo.InvariantCulture)}</h1>"
            + $"<p>No events, 1 2 3 ... {28 + Math.Abs(n) % 4}</p>"
            + Link(n - 1) + Link(n + 1) + (n == 30 ? "<a href=/regatta></a>" : ""));

        var status = await CrawlAsync(From("a.test/"));

        Assert.Contains("trap_calendar", status.Skipped.Keys);
        Assert.Contains("a.test/regatta", Requested);
        Assert.InRange(status.Pages, 100, 400);
    }

    [Theory]
    [InlineData("<a href='a/b/'>on</a>", 10)]
    [InlineData("<a href='a/'>on</a>", 10)]
    [InlineData("<a href='a/'>one</a> <a href='b/'>two</a> <a href='c/'>three</a>", 1_000)]
    [InlineData("<a href=a/></a><a href=b/></a><a href=c2/></a><a href=d/></a><a href=e/></a><a href=f/x></a><a href=g/></a>",
        1_000)]
    public async Task A_relative_link_that_feeds_on_itself_ends(string links, int most)
    {
        Web.Fallback = _ => Reply.Html($"<p>Every path is answered with this page.</p>{links}");
        var status = await CrawlAsync(From("a.test/"));
        Assert.Contains("trap_repeating_url", status.Skipped.Keys);
        Assert.InRange(status.Pages, 3, most);
    }

    [Theory]
    [InlineData("/{0}?visitor={1}")]
    [InlineData("/u/{1}/{0}")]
    [InlineData("/{0}?s={2}")]
    [InlineData("/{0}?n={2}")]
    [InlineData("/u/{3}/{0}")]
    [InlineData("/{0}/{3}")]
    [InlineData("/{3}/{0}/")]
    [InlineData("/{0}/{4}")]
    public async Task A_fresh_session_id_in_each_link_ends_and_every_real_page_is_kept(string pattern)
    {
        var (random, serial) = (new Random(1), 0);
        string Link(int topic) => string.Format(
            null, $"<a href='{pattern}'>on</a>",
            Topics[topic % Topics.Length], random.GetHexString(16), serial++, random.GetString(Letters, 10),
            Guid.Parse(random.GetHexString(32)));
        Web.Fallback = request => Array.FindIndex(Topics, request.Path.Contains) is var topic && request.Path == "/robots.txt"
            ? Reply.NotFound
            : Reply.Html(
                $"<p>All about {Topics.ElementAtOrDefault(topic)}.</p>{Link(0)}{Link(topic + 1)}{Link(Math.Max(topic, 0))}");

        var status = await CrawlAsync(From("a.test/"));

        Assert.Contains(status.Skipped.Keys, code => code is "trap_session_id" or "trap_endless");
        Assert.All(Topics, topic => Assert.Contains(Requested, page => page.Contains(topic)));
        Assert.InRange(status.Pages, Topics.Length, 1_200);
    }

    [Theory]
    [InlineData(false, 700)]
    [InlineData(true, 1_100)]
    public async Task Wildcard_subdomains_end(bool inventsText, int most)
    {
        string Word() => Random.Shared.GetString("abcdefghijklmnop", 9);
        Web.Fallback = request => Reply.Html(
            $"<p>Welcome to {request.Host} {(inventsText ? Word() : "")}</p>"
            + $"<a href='{Web.Url($"{Word()}.a.test/")}'>one</a><a href='{Web.Url($"{Word()}.a.test/")}'>two</a>");

        var status =
            await CrawlAsync(From("a.test/") with { Scope = Scoping.CrawlScope.Domain, IgnoreRobots = true, Concurrency = 8 });

        Assert.Contains("trap_subdomains", status.Skipped.Keys);
        Assert.InRange(status.Pages, 100, most);
    }

    [Fact]
    public async Task Five_thousand_numbered_products_are_no_trap()
    {
        Web.Add("a.test/", Reply.Links("/?page=1"));
        Web.Fallback = request => int.TryParse(request.Path.Split('=')[^1], out var n)
            ? Reply.Html($"<h1>Product {n}</h1>{(n < 5_000 ? $"<a href='?page={n + 1}'>Next</a>" : "")}")
            : Reply.NotFound;

        var status = await CrawlAsync(From("a.test/"));

        Assert.Equal(5_001, status.Pages);
    }

    [Theory]
    [InlineData(true, 1_200)]
    [InlineData(false, 300)]
    public async Task Listings_that_read_alike_are_no_trap_while_they_lead_to_real_pages(bool itemsHaveWords, int end)
    {
        Web.Add("a.test/", Reply.Links("/list?page=1"));
        Web.Fallback = request => (request.Path.StartsWith("/list", StringComparison.Ordinal), request.Path.Split('=')[^1]) switch
        {
            (true, var n) when n == $"{end}" => Reply.NotFound,
            (true, var n) =>
                Reply.Html($"<p>Our range</p><a href='/item?id={n}'></a><a href='?page={int.Parse(n, null) + 1}'></a>"),
            (_, var n) => Reply.Html(
                $"<p>A net of the {(itemsHaveWords ? Random.Shared.GetString("abcdefghijklmnop", 9) : n)} pattern."),
        };

        Assert.Empty((await CrawlAsync(From("a.test/"))).Skipped);
        Assert.Contains($"a.test/item?id={end - 1}", Requested);
    }

    [Fact]
    public async Task A_listing_behind_a_cursor_is_no_session()
    {
        Web.Add("a.test/", Reply.Links("/list?after=a1b2c3d4x0"));
        Web.Fallback = request => int.TryParse(request.Path.Split('x')[^1], out var n) && n < 40
            ? Reply.Html($"<p>Our range</p><a href='/item/{n}'></a><a href='?after=a1b2c3d4x{n + 1}'></a>")
            : Reply.NotFound;

        await CrawlAsync(From("a.test/"));

        Assert.Contains("a.test/item/39", Requested);
    }

    [Theory]
    [InlineData("/photo/", 40)]
    [InlineData("/cart?shop_session=", 10)]
    public async Task Pages_that_are_named_after_their_long_ids_are_kept_unless_those_are_sessions(string prefix, int pages)
    {
        const int First = 100_000_000;
        Web.Fallback = request => int.TryParse(request.Path.Split('/', '=')[^1], out var n)
            ? Reply.Html($"<title>Number {n}</title><p>Rate it.</p>{(n < First + 39 ? $"<a href='{prefix}{n + 1}'></a>" : "")}")
            : Reply.Links($"{prefix}{First}");

        var status = await CrawlAsync(From("a.test/"));

        Assert.InRange(status.Pages, pages, pages + 2);
    }

    [Fact]
    public async Task A_calendar_whose_pages_all_differ_ends_in_the_far_future()
    {
        static string Link(DateTime month) => $"<a href='/events/{month:yyyy-MM}'></a>";
        Web.Fallback = request => DateTime.TryParse(request.Path.Split('/')[^1], CultureInfo.InvariantCulture, out var month)
            ? Reply.Html($"<title>{month:yyyy-MM}</title><p>Visitor {Random.Shared.Next()}.</p>{Link(month.AddMonths(1))}")
            : Reply.Html(Link(DateTime.UtcNow));

        var status = await CrawlAsync(From("a.test/") with { MaxPages = 600 });

        Assert.Contains("trap_calendar", status.Skipped.Keys);
    }

    [Theory]
    [InlineData("Visitor {0}, at {1}.", true)]
    [InlineData("A {0} was caught off {1} and sold to {2} for {3}.", false)]
    public async Task A_calendar_that_is_walked_backwards_ends_unless_its_old_pages_have_news(string text, bool isTrap)
    {
        static string Link(DateTime month) => month.Year < 1_940 ? "" : $"<a href='/events/{month:yyyy-MM}'></a>";
        string Text() => string.Format(null, text, [.. Enumerable.Range(0, 4).Select(_ => Random.Shared.GetString(Letters, 6))]);
        Web.Fallback = request => DateTime.TryParse(request.Path.Split('/')[^1], CultureInfo.InvariantCulture, out var month)
            ? Reply.Html($"<title>{month:yyyy-MM}</title><p>{Text()}</p>{Link(month.AddMonths(-1))}")
            : Reply.Html(Link(new DateTime(1_970, 1, 1)));

        var status = await CrawlAsync(From("a.test/"));

        Assert.Equal(isTrap, status.Skipped.ContainsKey("trap_calendar"));
        Assert.Equal(!isTrap, Requested.Contains("a.test/events/1940-01"));
    }

    [Theory]
    [InlineData("/k?y=2091&m=5", "Termine im Mai 2091", 2_091, true)]
    [InlineData("/p?n=77", "March 1987", 1_987, false)]
    [InlineData("/item/2091", "Item 2091, added in March 2024", 2_024, false)]
    [InlineData("/list?page=1750", "Page 1750/5000", null, false)]
    public void Only_a_date_gives_a_page_its_year(string path, string title, int? year, bool isCertain)
    {
        var url = WebUrl.Parse($"http://a.test{path}");
        var date = PageDate.Of(url, new() { BaseUrl = url, Title = title });
        Assert.Equal((year, isCertain), (date?.Year, date is { IsCertain: true }));
    }

    [Fact]
    public async Task Pages_that_are_named_by_words_of_one_length_are_no_session()
    {
        var names = Enumerable.Range(0, 300).Select(_ => Random.Shared.GetString(Letters, 10)).ToList();
        Web.Add("a.test/", Reply.Links($"/fish/{names[0]}"));
        foreach (var (name, next) in names.Zip(names.Skip(1).Append(names[0])))
        {
            Web.Add($"a.test/fish/{name}", $"<p>All about {name}.</p><a href='{next}'></a>");
        }

        Assert.Equal(301, (await CrawlAsync(From("a.test/"))).Pages);
    }

    [Theory]
    [InlineData(true, 25_000)]
    [InlineData(false, 250_000)]
    public void A_tree_of_pages_that_say_nothing_new_ends(bool sameText, int pages)
    {
        var families = new RepeatingPatterns(host => host);
        static Candidate Node(int n) => new(WebUrl.Parse($"http://a.test/n/{n}"), 1) { Referrer = $"http://a.test/n/{n / 2}" };
        var next = 1;
        for (; next < 2 * pages && families.Judge(Node(next), "a.test/n/#") is null; next++)
        {
            families.Record(
                Node(next), "a.test/n/#", new ContentHashes(sameText ? 1 : (ulong)next << 8, Gist: 2), isDated: false);
        }

        Assert.InRange(next, pages, pages + 10);
        Assert.Null(families.Judge(Node(next) with { Referrer = "http://a.test/index" }, "a.test/n/#"));
    }

    [Fact]
    public async Task A_trap_is_followed_when_the_user_asks()
    {
        Web.Fallback = _ => Reply.Links("a/b/");
        await CrawlAsync(From("a.test/"));
        Assert.Equal(12, (await CrawlAsync(From() with { IgnoreTraps = true, MaxPages = 12 })).Pages);
    }
}
