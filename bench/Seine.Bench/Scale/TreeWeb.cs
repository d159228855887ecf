using System.Text;
using Seine.Testing;

namespace Seine.Bench.Scale;

/// <summary>
/// An endless web in which page N links to ten pages of its own, 10N+1 to 10N+10, and to ten popular ones, and lies on host N
/// modulo the number of hosts. So a crawl has met ten times as many URLs as it has fetched. One page in twenty repeats another.
/// </summary>
internal sealed class TreeWeb : IDisposable
{
    private const int Fan = 10;
    private const int WordsAPage = 200;

    private static readonly string[] Vocabulary =
        [.. Enumerable.Range(0, 20_000).Select(seed => new Random(seed).GetString("etaoinshrdlucmfwyp", 3 + seed % 7))];

    private readonly int hosts;
    private long pagesServed;

    public TreeWeb(int hosts)
    {
        this.hosts = hosts;
        Web.Fallback = Answer;
    }

    public SimulatedWeb Web { get; } = new() { KeepsLog = false };

    public long PagesServed => Interlocked.Read(ref pagesServed);

    public static string[] Flags => ["--scope", "all", "--resolve", "*.test=127.0.0.1", "--delay", "0", "--per-host", "16"];

    public string UrlOf(long page) => $"http://h{page % hosts}.test:{Web.Port}/{page}";

    public void Dispose() => Web.Dispose();

    private Reply Answer(ServedRequest request)
    {
        if (!long.TryParse(request.Path.AsSpan(1), out var page))
        {
            return Reply.NotFound;
        }

        Interlocked.Increment(ref pagesServed);
        return request.Header("If-None-Match") is not null ? new Reply(304) : Reply.Html(Html(page)).With("ETag", "\"1\"");
    }

    private string Html(long page)
    {
        var html = new StringBuilder($"<title>Page {page}</title><nav>");
        for (var i = 1; i <= Fan; i++)
        {
            html.Append(null, $"<a href={UrlOf(i)}>Section</a><a href={UrlOf(page * Fan + i)}>More</a>");
        }

        var words = new Random((int)(page % 20 == 19 ? page - 1 : page)).GetItems(Vocabulary, WordsAPage);
        return html.Append("</nav><main><p>").AppendJoin(' ', words).Append(".</p></main>").ToString();
    }
}
