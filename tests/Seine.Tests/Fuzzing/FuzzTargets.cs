using System.Text;
using Seine.Archiving;
using Seine.Fetching;
using Seine.Inputs;
using Seine.Parsing;
using Seine.Robots;
using Seine.Sitemaps;
using Seine.Testing;
using Seine.Urls;
using Seine.Warc;
using Xunit;

namespace Seine.Tests.Fuzzing;

/// <summary>The parsers that are Seine's own, each with what must hold of its results.</summary>
internal static class FuzzTargets
{
    private static readonly WebUrl Page = WebUrl.Parse("http://a.test/a/b/page.html?x=1");
    private static readonly UrlCleaner Cleaner = new([], []);
    private static readonly FetchOptions Options = new() { MaxSize = 1 << 20, Timeout = default, Deadline = default };

    public static FuzzTarget[] All { get; } =
    [
        new("http", bytes => ReceiveAsync(bytes).GetAwaiter().GetResult(), FuzzSamples.Http)
        {
            Tokens = ["Transfer-Encoding: gzip, chunked\r\n", "Content-Encoding: br\r\n", "HTTP/1.1 100\r\n\r\n", ":", ";", ","],
            Envelopes = [.. ((string[])["gzip", "deflate", "br", "zstd"]).Select(Encoded)],
        },
        new("html", ReadPage, FuzzSamples.Html)
        {
            Tokens =
            [
                "<", ">", "</", "<!--", "&", "&#", "<div>", "</div>", "<table>", "<td>", "<a href=a>", "<b>", "</p>", "<ul><li>",
                "<blockquote>", "<svg>", "<plaintext>", "<frameset>", "<noscript>", "<h1>", "<pre>", "[", "{\"a\":",
            ],
            Envelopes = [Utf16],
        },
        new("url", ReadUrl, FuzzSamples.Urls) { Tokens = ["/", "../", ".", ":", "@", "[", "]", "::", "xn--", "%2e", "%00", "ß"] },
        new("robots", ReadRobots, FuzzSamples.Robots) { Tokens = ["*", "$", "*a", "%2", "#", "\nAllow: /"], Envelopes = [Utf16] },
        new("sitemap", ReadSitemap, FuzzSamples.Sitemaps)
        {
            Tokens = ["<", ">", "<url>", "<loc>", "</", "&", "&#x", "<![CDATA[", "<!--", "<?", "+14:00", "-23:59"],
            Envelopes = [bytes => Gzip.Pack(bytes), Utf16],
        },
        new("warc", ReadWarc, FuzzSamples.Warc)
        {
            Tokens = ["WARC/1.1\r\n", "\r\n\r\n", "Content-Length: 9\r\n", "Content-Encoding: gzip\r\n", "sha256:", ":"],
            Envelopes = [bytes => Gzip.Pack(bytes), Record, bytes => [.. Gzip.Pack(Record(bytes)), .. Gzip.Pack(bytes)]],
        },
        new("csv", ReadCsv, FuzzSamples.Csv)
        {
            Tokens = [",", ";", "|", "\"\"", "\",\"", "text", "\"\n"],
            Envelopes = [bytes => Gzip.Pack(bytes), Utf16],
        },
    ];

    private static byte[] Utf16(byte[] bytes) => Encoding.Unicode.GetBytes($"\uFEFF{Encoding.UTF8.GetString(bytes)}");

    private static byte[] Record(byte[] block) =>
    [
        .. Encoding.ASCII.GetBytes($"WARC/1.1\r\nWARC-Type: response\r\nContent-Length: {block.Length}\r\n\r\n"),
        .. block,
        .. "\r\n\r\n"u8,
    ];

    private static Func<byte[], byte[]> Encoded(string coding) => body =>
    [
        .. Encoding.ASCII.GetBytes($"HTTP/1.1 200 OK\r\nContent-Encoding: {coding}\r\n\r\n"),
        .. (Reply.Html("") with { Body = body }).Encoded(coding).Body.Span,
    ];

    /// <summary>Whatever is accepted must read back from the archive.</summary>
    private static async Task ReceiveAsync(byte[] bytes)
    {
        var (request, composer) = (new FetchRequest(Page), new RequestComposer(Options, new(), TimeProvider.System));
        using var timer = new RequestTimer(Options, TimeProvider.System);
        using var answer = new ResponseStream(new Packets(bytes), timer);
        Response response;
        try
        {
            var head = await answer.ReadHeadAsync();
            var sent = composer.Compose(request).Write(forProxy: false);
            response = await new ResponseReceiver(Options, composer, TimeProvider.System)
                .ReceiveAsync(request, new(sent, answer.Status, head, answer, answer.BodyLength), timer);
        }
        catch (Exception error) when (error is FetchException or IOException)
        {
            return;
        }

        using (response)
        {
            _ = (response.Location, response.RetryAfter, response.MediaType, composer.Compose(request));
            var exchange = new Exchange(Page.Href, DateTimeOffset.UnixEpoch, response, dom: null, compression: 1);
            using var reader = new WarcReader(new MemoryStream([.. exchange.Response]));
            var record = reader.Read()!;
            Assert.Null(record.CheckDigests());
            Assert.Equal(response.Status, record.Http?.Status);
            Assert.True(response.Payload.Span.SequenceEqual(record.Http!.Payload.Span));
        }
    }

    private static void ReadPage(byte[] bytes)
    {
        var type = bytes.Length % 8 == 0 ? null : "text/html";
        var page = PageParser.Parse(Page, type, bytes, new() { Assets = true, Anchors = true });
        Assert.True(System.Text.Unicode.Utf8.IsValid(page.Utf8Text.Span));
        MarkdownWriter.Write(Page, type, bytes);
    }

    /// <summary>A URL's own spelling must parse to itself, or one page would have many keys.</summary>
    private static void ReadUrl(byte[] bytes)
    {
        var text = Encoding.UTF8.GetString(bytes);
        SeedUrl.TryRead(text, out _);
        if (WebUrl.TryParse(text, Page, out var url))
        {
            Assert.Equal(url.Href, WebUrl.Parse(url.Href).Href);
            Assert.Equal(url.Host, WebUrl.FromHref(url.Href).Host);
            Assert.Equal(url.Origin, Cleaner.Clean(url).Origin);
            PublicSuffixList.Default.RegistrableDomain(url.Host);
        }
    }

    private static void ReadRobots(byte[] bytes)
    {
        var rules = RobotsRules.Parse(bytes, "Seine");
        Assert.False(rules.CrawlDelay < TimeSpan.Zero);
        Assert.Equal(rules.IsAllowed(Page), rules.RuleAgainst(Page) is null);
        rules.IsAllowed($"http://a.test/é{new string('a', 2_000)}?b=%7e");
    }

    private static void ReadSitemap(byte[] bytes)
    {
        try
        {
            Sitemap.Parse(bytes, Page.Href);
        }
        catch (InvalidDataException)
        {
        }
    }

    private static void ReadWarc(byte[] bytes)
    {
        using var reader = new WarcReader(new MemoryStream(bytes));
        foreach (var record in reader.Records(_ => { }).Where(record => !record.IsOversize))
        {
            Assert.InRange(record.Offset, 0, bytes.Length);
            _ = (record.Date, record.TargetUri, record.Fields, record.CheckDigests());
            try
            {
                record.Http?.ReadBody(1 << 20);
            }
            catch (InvalidDataException)
            {
            }
        }
    }

    private static void ReadCsv(byte[] bytes)
    {
        using var text = new TextFile(new MemoryStream(bytes));
        if (CsvHeader.Find(text.Sample, "text") is { } header)
        {
            for (var row = new CsvRow(header.Delimiter) { IsPadded = bytes.Length % 2 == 0 }; row.ReadFrom(text);)
            {
                _ = (row.Trimmed(0), row.Width > 1 ? TextFile.Mend(row.Cell(1)) : default);
            }
        }

        text.ReportFindings("a.csv", _ => { });
    }

    /// <summary>Hands its bytes over in pieces, as a socket does.</summary>
    private sealed class Packets(byte[] bytes) : MemoryStream(bytes)
    {
        public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default) =>
            new(Read(buffer.Span[..Math.Min(buffer.Length, 1 << (int)(Length % 14))]));
    }
}
