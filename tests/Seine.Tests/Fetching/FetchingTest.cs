using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using Seine.Archiving;
using Seine.Fetching;
using Seine.Urls;
using Seine.Warc;

namespace Seine.Tests.Fetching;

/// <summary>A simulated web, and a fetcher for it that is made at first use and never asks the real DNS.</summary>
public abstract class FetchingTest : IAsyncDisposable
{
    private IFetcher? fetcher;

    protected FetchingTest() => Options = new FetchOptions { Resolve = Web.Resolve };

    protected static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    protected SimulatedWeb Web { get; } = new(addresses: 2);

    protected FetchOptions Options { get; set; }

    protected Credentials Credentials { get; set; } = new();

    protected TimeProvider Time { get; set; } = TimeProvider.System;

    protected Func<string, IPAddress[]> LookUp { get; set; } = _ => throw new SocketException((int)SocketError.HostNotFound);

    /// <summary>The authorities that the fetcher trusts; null for the system's.</summary>
    protected X509Certificate2Collection? Roots { get; set; }

    private protected ReadThrottle? Throttle { get; set; }

    private protected IFetcher Fetcher => fetcher ??= CreateFetcher();

    public async ValueTask DisposeAsync()
    {
        await (fetcher?.DisposeAsync() ?? default);
        Web.Dispose();
        GC.SuppressFinalize(this);
    }

    private protected virtual IFetcher CreateFetcher() =>
        new HttpFetcher(Options, Credentials, Time, new SystemResolver(LookUp, Time), Throttle, Roots);

    protected static string Text(ReadOnlyMemory<byte> bytes) => Encoding.UTF8.GetString(bytes.Span);

    protected static Reply Encode(Reply reply, string? coding) => coding switch
    {
        null => reply,
        "raw deflate" when reply.Encoded("deflate") is var zlib => zlib with { Body = zlib.Body[2..^4] },
        "gzip as deflate" => reply.With("Content-Encoding", "deflate") with { Body = reply.Encoded("gzip").Body },
        _ => coding.Split('+').Aggregate(reply, (inner, next) => inner.Encoded(next)),
    };

    /// <summary>The records that a crawl would write, read back and checked.</summary>
    private protected static (WarcRecord Response, WarcRecord Request) Archived(Response response)
    {
        var exchange = new Exchange("http://a.test/", DateTimeOffset.UnixEpoch, response, dom: null, compression: 1);
        using var reader = new WarcReader(new MemoryStream([.. exchange.Response, .. exchange.Request]));
        var (first, second) = (reader.Read()!, reader.Read()!);
        Assert.Null(first.CheckDigests() ?? second.CheckDigests());
        return (first, second);
    }

    /// <summary>Takes <c>a.test/x</c> or <c>https://a.test/x</c>, and adds the port.</summary>
    private protected WebUrl Url(string page) =>
        WebUrl.Parse(page.Split("://") is [var scheme, var rest] ? Web.Url(rest, scheme) : Web.Url(page));

    /// <summary>Fetches a page, and returns the request as the server saw it.</summary>
    protected async Task<ServedRequest> SentAsync(string page)
    {
        (await GetAsync(page)).Dispose();
        return Web.Requests[^1];
    }

    private protected Task<Response> GetAsync(string page) => GetAsync(new FetchRequest(Url(page)));

    private protected async Task<Response> GetAsync(FetchRequest request)
    {
        var result = await Fetcher.FetchAsync(request, Cancellation);
        Assert.Null(result.Failure);
        return result.Response!;
    }

    private protected Task<Response> GetAsync(Reply reply)
    {
        Web.Add("/", reply);
        return GetAsync("a.test/");
    }

    private protected Task<FetchFailure> FailAsync(string page) => FailAsync(new FetchRequest(Url(page)));

    private protected async Task<FetchFailure> FailAsync(FetchRequest request)
    {
        var result = await Fetcher.FetchAsync(request, Cancellation);
        Assert.Null(result.Response);
        return result.Failure!;
    }

    private protected Task<FetchFailure> FailAsync(Reply reply)
    {
        Web.Add("/", reply);
        return FailAsync("a.test/");
    }
}
