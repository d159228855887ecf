using System.IO.Compression;
using System.Text;
using Seine.Inputs;
using Seine.Robots;
using Seine.Sitemaps;
using Seine.Urls;
using Seine.Warc;

namespace Seine.Bench.Parsers;

/// <summary>An input that makes a careless parser rescan or backtrack, at any size up to the parser's limit.</summary>
internal sealed record HostileShape(string Name, int Size, Func<int, byte[]> Make, Action<byte[]> Parse)
{
    private const int Large = 1_000_000;
    private const string Group = "User-agent: *\n";
    private const string WarcHead = "WARC/1.1\r\nWARC-Type: response\r\n";

    private static readonly WebUrl Page = WebUrl.Parse("https://a.test/" + new string('a', 2000));
    private static readonly UrlCleaner Cleaner = new([], []);

    public static HostileShape[] All =>
    [
        new("URL: steps down and up", 8000, Repeat("/", "a/b/../"), ReadUrl),
        new("URL: at signs and colons", 8000, Repeat("//", "@:", "@a.test/"), ReadUrl),
        new("URL: international labels", 2000, Repeat("//", "ü.", "test/"), ReadUrl),
        new("URL: session parameters", 8000, Repeat("/?", "sid=1&utm_a&"), ReadUrl),
        new("robots: one rule of many stars", 500_000, Repeat(Group + "Disallow: /", "*a", "b$"), ReadRobots),
        new("robots: many wildcard rules", 500_000, size => Numbered(Group, n => $"Disallow: /*a*a{n}a\n", size), ReadRobots),
        new("robots: many agents", 500_000, Repeat("", "User-agent: Seine\nDisallow: /%61\n"), ReadRobots),
        new("sitemap: nesting", Large, Repeat("<urlset><url>", "<loc>"), ReadSitemap),
        new("sitemap: unclosed comments and CDATA", Large, Repeat("<urlset>", "<url><loc><![CDATA[<!--"), ReadSitemap),
        new("sitemap: entities", Large, Repeat("<urlset>", $"<url><loc>/{new string('&', 999)};</loc>"), ReadSitemap),
        new("sitemap: attributes", Large, Repeat("<feed><entry><link ", "a='' ", "/>"), ReadSitemap),
        new("WARC: false starts", Large, Repeat("", "WARC/1."), ReadWarc),
        new("WARC: heads without a length", Large, Repeat("", "WARC/1.1\r\n\r\n"), ReadWarc),
        new("WARC: folded field", 200_000, Repeat(WarcHead + "Content-Length: 0", "\r\n ", "\r\n\r\n"), ReadWarc),
        new("WARC: one-byte chunks", Large, size => Chunked(size / 6), ReadWarc),
        new("WARC: false gzip headers", 200_000, size => Cycle([0x1F, 0x8B, 8, 8], size), ReadWarc),
        new("WARC: empty gzip members", Large, size => Cycle([0x1F, 0x8B, 8, .. new byte[7], 3, .. new byte[9]], size), ReadWarc),
        new("CSV: stray quotes", Large, Repeat("", "1,\"a\n\"\"b,\n"), ReadCsv),
        new("CSV: one row of many cells", Large, Repeat("", "\"a\","), ReadCsv),
    ];

    public static byte[] Gzip(string text)
    {
        var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal))
        {
            gzip.Write(Encoding.UTF8.GetBytes(text));
        }

        return packed.ToArray();
    }

    public static void ReadWarc(byte[] file)
    {
        using var reader = new WarcReader(new MemoryStream(file));
        while (reader.Read(onDamage: _ => { }) is { } record)
        {
            _ = record.Http?.Body;
        }
    }

    private static void ReadUrl(byte[] link) => Cleaner.Clean(WebUrl.Read(Encoding.UTF8.GetString(link), Page).Url!);

    private static void ReadRobots(byte[] file) => RobotsRules.Parse(file, "Seine").RuleAgainst(Page);

    private static void ReadSitemap(byte[] file) => SitemapReader.Read(file, Page);

    private static void ReadCsv(byte[] file)
    {
        using var text = new TextFile(new MemoryStream(file));
        for (var row = new CsvRow((byte)','); row.ReadFrom(text);)
        {
            row.Cell(0);
        }
    }

    private static Func<int, byte[]> Repeat(string start, string unit, string end = "") =>
        size => Encoding.UTF8.GetBytes(start + string.Concat(Enumerable.Repeat(unit, size / unit.Length)) + end);

    private static byte[] Numbered(string start, Func<int, string> unit, int size) =>
        Encoding.UTF8.GetBytes(start + string.Concat(Enumerable.Range(10_000, size / unit(10_000).Length).Select(unit)));

    private static byte[] Cycle(byte[] unit, int size) =>
        [.. Enumerable.Repeat(unit, size / unit.Length).SelectMany(bytes => bytes)];

    private static byte[] Chunked(int chunks)
    {
        var block = Repeat("HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n", "1\r\na\r\n")(chunks * 6);
        return [.. Encoding.UTF8.GetBytes($"{WarcHead}Content-Length: {block.Length}\r\n\r\n"), .. block];
    }
}
