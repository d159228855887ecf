using Seine.Focus;
using Seine.Tests.Crawling;

namespace Seine.Tests.Focus;

public sealed class TopicTests : CrawlTest
{
    private const string OnTopic = "<p>Herring are netted at night, when herring rise.</p>";
    private const string OffTopic = "<p>The council met to discuss parking.</p>";

    [Theory]
    [InlineData("<a href=/1>Parking</a> <a href=/2>Herrings</a>", "/2")]
    [InlineData("<a href=/1>More</a><br><a href=/herring>More</a>", "/herring")]
    [InlineData("<p>On parking, <a href=/1>see here</a>.<p>On herring, <a href=/2>see here</a>.", "/2")]
    public async Task A_link_is_scored_by_its_label_its_url_and_the_words_near_it(string links, string first)
    {
        Web.Add("a.test/", links);
        await CrawlAsync(From("a.test/") with { Topic = new() { Words = "herring" } });
        Assert.Equal($"a.test{first}", Requested[1]);
        Assert.True(Read(crawl => crawl.Explain(Web.Url($"a.test{first}")).Score?.FromWords) > 0);
    }

    [Fact]
    public async Task Links_from_a_relevant_page_come_first_and_relevance_is_stored()
    {
        Web.Add("a.test/off", OffTopic + "<a href=/off/1></a>").Add("a.test/on", OnTopic + "<a href=/on/1></a>");

        await CrawlAsync(From("a.test/off", "a.test/on") with { Topic = new() { Words = "herring:3 \"drift net\" parking:-1" } });

        Assert.Equal(["a.test/off", "a.test/on", "a.test/on/1", "a.test/off/1"], Requested);
        Assert.True(PageAt("a.test/on").Relevance > 0.5);
        Assert.Equal(0, PageAt("a.test/off").Relevance);
    }

    [Theory]
    [InlineData(true, 3, 2)]
    [InlineData(false, 3, 5)]
    [InlineData(false, 1, 3)]
    public async Task A_barren_branch_runs_out_of_energy(bool hard, int energy, int fetched)
    {
        Web.Fallback = request => Reply.Html($"{OffTopic}<a href={request.Path}x></a>");

        var status =
            await CrawlAsync(From("a.test/") with { Topic = new() { Words = "herring", HardFocus = hard, Energy = energy } });

        Assert.Equal((fetched, 1), (Requested.Length, status.Skipped["off_topic"]));
    }

    [Fact]
    public async Task A_url_given_up_is_fetched_when_a_relevant_page_links_to_it()
    {
        Web.Add("a.test/", Reply.Links("/off")).Add("a.test/off", OffTopic + "<a href=/far></a>")
            .Add(
                "b.test/",
                Reply.Html($"{OnTopic}<a href={Web.Url("a.test/far")}></a>") with { Latency = TimeSpan.FromMilliseconds(700) });
        await CrawlAsync(From("a.test/", "b.test/") with { Topic = new() { Words = "herring", HardFocus = true } });
        Assert.Equal("fetched", FateOf("a.test/far"));
    }

    [Fact]
    public async Task Learning_tunnels_through_off_topic_hubs()
    {
        Web.Fallback = TunnelSite.Answer;
        async Task<int> HarvestAsync(bool learn)
        {
            var before = Web.RequestCount;
            var options = From("a.test/") with { Folder = Scratch[$"{learn}"], MaxPages = 200 };
            await CrawlAsync(options with { Topic = new() { Words = "herring", Learn = learn } });
            return Web.Requests.Skip(before).Count(request => TunnelSite.IsTarget(request.Path));
        }

        var (without, with) = (await HarvestAsync(learn: false), await HarvestAsync(learn: true));

        Assert.True(with >= Math.Max(60, 2 * without), $"{with} with learning, and {without} without");
    }

    [Fact]
    public void Counter_examples_take_away_what_they_share_with_the_examples()
    {
        const string Car = "The jaguar has a fast engine and leather seats.";
        string[] cats = ["The jaguar hunts deer in the forest, fast.", "A jaguar is a fast cat of the forest."];
        Assert.True(new ExampleScorer(cats, []).ScorePage("", "", Car) > 0.5);
        Assert.True(new ExampleScorer(cats, ["Jaguar engine: fast."]).ScorePage("", "", Car) < 0.1);
    }

    [Fact]
    public async Task A_user_can_plug_in_a_scorer()
    {
        Web.Add("a.test/", "<title>Four</title>");
        await CrawlAsync(From("a.test/") with { Topic = new() { Scorer = new TitleLength() } });
        Assert.Equal(0.4, PageAt("a.test/").Relevance);
    }

    [Theory]
    [InlineData(CrawlOrder.Topic, null, "needs to know the topic")]
    [InlineData(CrawlOrder.Depth, "herring", "an order of its own")]
    [InlineData(CrawlOrder.Topic, "the 42", "no word to look for")]
    public async Task A_topic_that_cannot_work_is_refused(CrawlOrder order, string? words, string cause) => Assert.Contains(
        cause,
        (await Assert.ThrowsAsync<InputException>(() =>
            CrawlAsync(From("a.test/") with { Order = order, Topic = new() { Words = words } }))).Message);

    private sealed class TitleLength : ITopicScorer
    {
        public double ScorePage(string url, string title, string text) => title.Length / 10.0;
    }
}
