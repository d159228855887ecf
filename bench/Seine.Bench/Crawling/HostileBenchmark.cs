using Seine.Testing;

namespace Seine.Bench.Crawling;

internal sealed class HostileBenchmark : IBenchmark
{
    private const int Depth = 100_000;

    public string Name => "hostile";

    public string Summary => "Time and peak memory of whole crawls that meet a 10 GB gzip bomb, or HTML nested 100,000 deep";

    public async Task<bool> RunAsync(string[] arguments)
    {
        (string Name, Reply Reply)[] cases =
        [
            ("a plain page, for comparison", Reply.Html("<p>Plain")),
            ("a 10 GB gzip bomb", Reply.Bytes(GzipBomb.OfTenGigabytes(), "text/html").With("Content-Encoding", "gzip")),
            ("100,000 nested <div>", Nested("<div>", "</div>")),
            ("100,000 nested <table>", Nested("<table><tr><td>", "</td></tr></table>")),
            ("100,000 misnested <b><i>", Nested("<b><i>x", "</b></i>")),
        ];
        var checks = new Checks();
        foreach (var (name, reply) in cases)
        {
            using var folder = new TempFolder();
            using var web = new SimulatedWeb();
            web.Add("/", Reply.Links("hostile", "next")).Add("/hostile", reply)
                .Add("/next", Reply.Links("last")).Add("/last", "End");

            var usage = await Usage.OfAsync(folder, SeineProcess.ProgramPath, "crawl", web.Url("127.0.0.1/"), "-o", "crawl");

            var wentOn = web.Requests.Count(request => request.Path is "/hostile" or "/last") == 2;
            checks.That(
                usage is { WallSeconds: < 2, PeakMebibytes: < 200 } && wentOn,
                $"{name,-30} {usage.WallSeconds:F2} s, {usage.CpuSeconds:F2} CPU-s, {usage.PeakMebibytes:F0} MiB; " +
                $"the crawl {(wentOn ? "went on" : "stopped, or asked again")}");
        }

        return checks.AllHeld;
    }

    private static Reply Nested(string open, string close) =>
        Reply.Html(string.Concat([.. Enumerable.Repeat(open, Depth), "Deep", .. Enumerable.Repeat(close, Depth)]));
}
