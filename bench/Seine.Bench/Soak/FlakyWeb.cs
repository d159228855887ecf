using System.Collections.Concurrent;
using Seine.Testing;

namespace Seine.Bench.Soak;

/// <summary>
/// A tree of pages on several hosts, in two editions. The first request for some pages meets a reset, a stall or a body that
/// breaks off. One page in ten repeats another, and one in three changes with the edition.
/// </summary>
internal sealed class FlakyWeb : IDisposable
{
    public const int Size = 1_500;

    private const int Hosts = 8;
    private const int Fan = 12;

    private readonly SimulatedWeb web = new() { KeepsLog = false };
    private readonly ConcurrentDictionary<(int Page, int Edition), bool> asked = [];
    private readonly int seed;

    public FlakyWeb(int seed) => (this.seed, web.Fallback) = (seed, Answer);

    public static IReadOnlyList<string> Faults { get; } = ["reset", "stall", "cut body", "cut chunk"];

    public int Edition { get; set; }

    /// <summary>Is told of each request for a page, with the fault that it meets, if any.</summary>
    public Action<string, string?> OnRequest { get; set; } = (_, _) => { };

    public IEnumerable<string> Changing => Enumerable.Range(0, Size).Where(Changes).Select(UrlOf);

    public static string TextOf(int page, int edition) =>
        Prose.Of((page % 10 == 9 ? page - 1 : page) + (Changes(page) ? edition * Size : 0), words: 150);

    public static int PageOf(string url) => int.Parse(url.AsSpan(url.LastIndexOf('/') + 1), null);

    public string UrlOf(int page) => web.Url($"h{page % Hosts}.test/{page}");

    public void Dispose() => web.Dispose();

    private static bool Changes(int page) => page % 3 == 0;

    private Reply Answer(ServedRequest request)
    {
        if (!int.TryParse(request.Path.AsSpan(1), out var page))
        {
            return Reply.NotFound;
        }

        var roll = new Random(seed + (Edition * Size) + page).Next(200);
        var fault = page > 0 && asked.TryAdd((page, Edition), true) ? Faults.ElementAtOrDefault(roll) : null;
        OnRequest(UrlOf(page), fault);

        // Half of the pages can be confirmed by a 304.
        var tag = $"\"{(Changes(page) ? Edition : 0)}\"";
        var links = Enumerable.Range((page * Fan) + 1, Fan).Where(next => next < Size).Select(UrlOf);
        var whole = Prose.Page(TextOf(page, Edition), links);
        const string Head = "HTTP/1.1 200 OK\r\nContent-Type: text/html\r\n";
        return fault switch
        {
            "reset" => Reply.Reset,
            "stall" => Reply.Stall,
            "cut body" => Reply.Raw($"{Head}Content-Length: 900\r\n\r\n<main><p>This breaks off"),
            "cut chunk" => Reply.Raw($"{Head}Transfer-Encoding: chunked\r\n\r\n18\r\n<main><p>This breaks off\r\n"),
            _ when page % 2 == 1 => whole,
            _ => (request.Header("If-None-Match") == tag ? new Reply(304) : whole).With("ETag", tag),
        };
    }
}
