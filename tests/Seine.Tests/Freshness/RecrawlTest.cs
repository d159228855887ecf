using Seine.Crawling;
using Seine.Freshness;
using Seine.Tests.Crawling;

namespace Seine.Tests.Freshness;

/// <summary>A crawl that is visited again, on a clock that can jump ahead.</summary>
public abstract class RecrawlTest : CrawlTest
{
    private protected JumpingClock Clock { get; } = new();

    protected CrawlOptions Site => From("a.test/") with { Time = Clock, Retries = 0 };

    /// <summary>A hundred words that no other topic shares.</summary>
    protected static string Prose(string topic) =>
        string.Join(' ', Enumerable.Range(0, 100).Select(i => $"{topic}{(char)('a' + (i % 26))}{(char)('a' + (i / 26))}"));

    protected static Reply Article(string text, params string[] links) => Reply.Html(
        $"<title>Site</title><nav>{string.Concat(links.Select(link => $"<a href='{link}'>more</a>"))}</nav>"
        + $"<main><p>{text}</p></main>");

    /// <summary>Serves a page with an ETag, and answers 304 to it.</summary>
    protected void Serve(string page, Reply reply)
    {
        var tag = $"\"{Convert.ToHexString(System.Security.Cryptography.SHA256.HashData(reply.Body.Span))}\"";
        Web.Add(page, request => (request.Header("If-None-Match") == tag ? new Reply(304) : reply).With("ETag", tag));
    }

    protected Task<RecrawlSummary> RecrawlAsync(CrawlOptions? options = null, RecrawlMode mode = RecrawlMode.All) =>
        Recrawler.RunAsync((options ?? Site) with { Seeds = [] }, mode, Cancellation)
            .WaitAsync(TimeSpan.FromMinutes(3), Cancellation);

    /// <summary>Each as its kind and its path, in order.</summary>
    protected string[] Changed(ChangeFilter? filter = null) =>
        Read(crawl => crawl.ListChanges(filter).Select(change => $"{change.Change} {new Uri(change.Url).PathAndQuery}")
            .Order().ToArray());

    protected void AssertSound() => Assert.Empty(Read(crawl => crawl.Verify(cancellation: Cancellation)).Problems);

    /// <summary>The real clock with an offset, so that timers and time limits work as ever.</summary>
    private protected sealed class JumpingClock : TimeProvider
    {
        private long offset;

        public void Jump(TimeSpan by) => Interlocked.Add(ref offset, by.Ticks);

        public override DateTimeOffset GetUtcNow() => base.GetUtcNow().AddTicks(Interlocked.Read(ref offset));
    }
}
