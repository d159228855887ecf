using Microsoft.Extensions.Logging;
using Seine.Catalog;
using Seine.Crawling;
using Seine.Frontier;

namespace Seine.Metrics;

/// <summary>Writes a run to <see cref="CrawlOptions.Logger"/>.</summary>
internal sealed partial class CrawlLogger(CrawlContext context, ILogger logger) : ICrawlHooks
{
    /// <summary>The options, with their notices going to their logger too.</summary>
    public static CrawlOptions WithNotices(CrawlOptions options) =>
        options.Logger is { } logger ? options with { OnNotice = options.OnNotice + (text => Notice(logger, text)) } : options;

    public ValueTask StartAsync(CancellationToken cancellation)
    {
        Started(logger, context.Run.Id, context.Options.HasFolder ? context.Options.Folder : "no folder");
        return default;
    }

    public void Skip(Candidate candidate, Reason reason) => Skipped(logger, candidate.Url.Href, reason.Code, reason.Detail);

    public VisitWriter? Analyse(Capture capture)
    {
        var url = capture.Candidate.Url.Href;
        if (capture is { IsWrongGuess: false, Error: { } error })
        {
            Failed(logger, url, error.Code, error.Detail);
        }
        else if (capture.Answer is { } answer)
        {
            Answered(logger, answer.Status < 400 ? LogLevel.Debug : LogLevel.Warning, url, answer.Status);
        }

        return null;
    }

    public ValueTask CloseAsync(CancellationToken cancellation)
    {
        Ended(logger, context.Run.Id, context.Run.Ending, context.Run.Requests);
        return default;
    }

    [LoggerMessage(1, LogLevel.Information, "Run {Run} has started in {Folder}.")]
    private static partial void Started(ILogger logger, long run, string folder);

    [LoggerMessage(2, LogLevel.Information, "Run {Run} has ended ({Ending}) after {Requests} requests.")]
    private static partial void Ended(ILogger logger, long run, CrawlEnding? ending, long requests);

    [LoggerMessage(3, LogLevel.Information, "{Notice}")]
    private static partial void Notice(ILogger logger, string notice);

    [LoggerMessage(EventId = 4, Message = "{Url} answered with status {Status}.")]
    private static partial void Answered(ILogger logger, LogLevel level, string url, int status);

    [LoggerMessage(5, LogLevel.Warning, "{Url} failed ({Code}): {Detail}")]
    private static partial void Failed(ILogger logger, string url, string code, string detail);

    [LoggerMessage(6, LogLevel.Debug, "{Url} was skipped ({Code}): {Detail}")]
    private static partial void Skipped(ILogger logger, string url, string code, string detail);
}
