using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Seine.Crawling;

namespace Seine.Hosting;

/// <param name="Takes">Whether it wants this kind of item.</param>
internal sealed record ItemHandler(
    Func<string, bool> Takes, Func<StoredItem, IServiceProvider, CancellationToken, Task> HandleAsync);

/// <summary>Hands the items of a run to the app's handlers. An item is delivered once all that want it have returned.</summary>
internal sealed partial class ItemDispatcher(
    List<ItemHandler> handlers, IServiceProvider services, TimeProvider time, ILogger logger)
{
    private const int Retries = 5;

    public async Task RunAsync(Func<CrawlOptions, CancellationToken, Task> run, CrawlOptions options, CancellationToken stopping)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        var results = new ResultStream(kind => handlers.Exists(handler => handler.Takes(kind)));
        var crawl = results.CloseAfterAsync(run(handlers.Count > 0 ? options with { Results = results } : options, stop.Token));
        try
        {
            while (await results.NextAsync(stopping) is StoredItem item)
            {
                foreach (var handler in handlers.Where(handler => handler.Takes(item.Kind)))
                {
                    await HandleAsync(handler, item, stopping);
                }
            }
        }
        finally
        {
            await stop.CancelAsync();
            await crawl;
        }
    }

    private async Task HandleAsync(ItemHandler handler, StoredItem item, CancellationToken stopping)
    {
        for (var retry = 0; ; retry++)
        {
            try
            {
                await using var scope = services.CreateAsyncScope();
                await handler.HandleAsync(item, scope.ServiceProvider, stopping);
                return;
            }
            catch (Exception error) when (!(error is OperationCanceledException && stopping.IsCancellationRequested))
            {
                if (retry == Retries)
                {
                    var cause = PageHooks.Describe($"OnItem for a {item.Kind}", error);
                    throw new SeineException($"{cause} The item is kept for the next start.", error);
                }

                Retrying(logger, error, item.Kind, 1 << retry);
                await Task.Delay(TimeSpan.FromSeconds(1 << retry), time, stopping);
            }
        }
    }

    [LoggerMessage(101, LogLevel.Warning, "OnItem threw for a {Kind}, and is tried again in {Seconds} s.")]
    private static partial void Retrying(ILogger logger, Exception error, string kind, int seconds);
}
