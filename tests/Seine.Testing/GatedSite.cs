using System.Globalization;

namespace Seine.Testing;

/// <summary>
/// A tree of pages over ten hosts, in which one link alone leads to each page. It holds back its answers until they are allowed,
/// so that a fault comes at a known point of a crawl, however slow the machine is.
/// </summary>
public sealed class GatedSite
{
    private const int Hosts = 10;
    private const int Children = 3;

    private readonly SimulatedWeb web;
    private int asked;
    private int answered;
    private volatile int allowed;

    public GatedSite(SimulatedWeb web, int pages)
    {
        (this.web, Pages) = (web, [.. Enumerable.Range(0, pages).Select(page => $"h{page % Hosts}.test/{page}")]);
        web.Fallback = request => int.TryParse(request.Path.AsSpan(1), CultureInfo.InvariantCulture, out var page)
            ? Reply.Scripted(connection => AnswerAsync(connection, page))
            : Reply.NotFound;
    }

    /// <summary>The first is the root.</summary>
    public IReadOnlyList<string> Pages { get; }

    /// <summary>Ends when so many requests in all have been answered.</summary>
    public Task AnswerAsync(int requests)
    {
        allowed = requests;
        return Eventually.HoldsAsync(() => Volatile.Read(ref answered) >= requests);
    }

    public void AnswerAll() => allowed = int.MaxValue;

    /// <summary>
    /// Cuts a replica off, lets a quarter of the pages be fetched, and kills its master. When the replica has taken over and
    /// served for another quarter, the old master comes back.
    /// </summary>
    public async Task FailOverAsync(IFailingRedis redis)
    {
        await AnswerAsync(Pages.Count / 4);
        var (master, replica) = await redis.PickAsync();
        await replica.CutOffFromAsync(master);
        await AnswerAsync(Pages.Count / 2);
        master.Kill();
        await redis.PromoteAsync(replica);
        await Eventually.HoldsAsync(async () => await replica.InfoAsync("role") == "master");
        await AnswerAsync(Pages.Count * 3 / 4);
        await master.RestartAsync();
    }

    private async Task AnswerAsync(ServedConnection connection, int page)
    {
        var turn = Interlocked.Increment(ref asked);
        await Eventually.HoldsAsync(() => allowed >= turn);
        var links = Pages.Skip((page * Children) + 1).Take(Children).Select(to => $"<a href={web.Url(to)}>{to}</a>");
        var html = $"{string.Concat(links)}<p>Page {page}";
        Interlocked.Increment(ref answered);
        await connection.WriteAsync(
            $"HTTP/1.1 200 OK\r\nContent-Type: text/html\r\nContent-Length: {html.Length}\r\nConnection: close\r\n\r\n{html}");
    }
}
