using System.Diagnostics.Metrics;
using Seine.Catalog;
using Seine.Crawling;
using Seine.Frontier;

namespace Seine.Metrics;

/// <summary>Measures a crawl on the meter named Seine. With no listener, it costs a few checks for each page.</summary>
internal sealed class CrawlMetrics(IFrontier frontier) : ICrawlHooks
{
    private static readonly Meter Meter = new("Seine");
    private static readonly Counter<long> Pages = Meter.CreateCounter<long>(
        "seine.pages", description: "Requests for pages, by outcome.");
    private static readonly Counter<long> Skips = Meter.CreateCounter<long>(
        "seine.skipped", description: "Queued URLs passed over, by reason.");
    private static readonly Counter<long> Bytes = Meter.CreateCounter<long>("seine.received", "bytes", "The payloads of pages.");
    private static readonly Gauge<long> Urls = Meter.CreateGauge<long>(
        "seine.frontier.urls", description: "URLs in the frontier, by state.");
    private static readonly Histogram<double> Durations = Meter.CreateHistogram<double>(
        "seine.request.duration", "seconds", "From a request's start to its response's end.", tags: null,
        new() { HistogramBucketBoundaries = [0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30] });

    public IEnumerable<PeriodicTask> Tasks => [new(TimeSpan.FromSeconds(1), SampleAsync)];

    public VisitWriter? Analyse(Capture capture)
    {
        if (Pages.Enabled)
        {
            Pages.Add(1, Tag("outcome", capture.Answer is { } answer ? $"{answer.Status / 100}xx" : capture.Error?.Code));
        }

        Bytes.Add(capture.Answer?.Exchange.PayloadLength ?? 0);
        Durations.Record(capture.Elapsed.TotalSeconds);
        return null;
    }

    public void Skip(Candidate candidate, Reason reason) => Skips.Add(1, Tag("reason", reason.Code));

    private static KeyValuePair<string, object?> Tag(string name, string? value) => new(name, value);

    private async ValueTask SampleAsync()
    {
        if (Urls.Enabled)
        {
            var counts = await frontier.CountAsync();
            Urls.Record(counts.Queued, Tag("state", "queued"));
            Urls.Record(counts.Leased, Tag("state", "leased"));
            Urls.Record(counts.Parked, Tag("state", "parked"));
        }
    }
}
