using Seine.Catalog;
using Seine.Crawling;
using Seine.Fetching;

namespace Seine.Alerts;

/// <summary>
/// Where a run posts its alerts. One is stored in the same transaction as the visit that raised it, and handed on only after
/// that is committed, so a kill neither loses an alert nor sends one for a visit that will be made again.
/// </summary>
internal sealed class Outbox : ICrawlHooks, IAsyncDisposable
{
    private readonly CatalogWriter catalog;
    private readonly TimeProvider time;
    private readonly AlertDesk store;
    private readonly CancellationTokenSource finish = new();
    private readonly CancellationTokenSource abort = new();
    private readonly Task deliveries;

    public Outbox(CatalogWriter catalog, FetchOptions options, TimeProvider time, Action<string>? notice)
    {
        (this.catalog, this.time, store) = (catalog, time, new AlertDesk(catalog.Folder, catalog.Schema));
        deliveries = Task.Run(
            () => new AlertSender(catalog.Folder, store, options, time, notice).RunAsync(finish.Token, abort.Token));
    }

    /// <summary>How many alerts this run has raised.</summary>
    public long Posted { get; private set; }

    /// <summary>Runs under the database's gate. Returns false for an alert whose id was posted before.</summary>
    public bool Post(Alert alert)
    {
        lock (store.Database.Gate)
        {
            var isNew = store.Database.Number("SELECT 1 FROM alerts WHERE id = ?1", alert.Id) is null
                && catalog.Database.Execute("INSERT OR IGNORE INTO outbox VALUES (?1, ?2)", alert.Id, AlertJson.Write(alert)) > 0;
            Posted += isNew ? 1 : 0;
            return isNew;
        }
    }

    /// <summary>Hands the alerts on. If the clearing is lost in a kill, they are recognised by their ids.</summary>
    public void Committed()
    {
        if (deliveries.IsFaulted)
        {
            deliveries.GetAwaiter().GetResult();
        }

        List<Alert> alerts;
        lock (catalog.Database.Gate)
        {
            alerts = catalog.Database.All("SELECT alert FROM outbox ORDER BY rowid", row => AlertJson.Read(row.Text(0)));
            catalog.Database.Execute("DELETE FROM outbox WHERE rowid > 0");
        }

        if (alerts.Count > 0)
        {
            lock (store.Database.Gate)
            {
                store.Accept(alerts, time.GetUtcNow());
            }
        }
    }

    /// <summary>Delivers what is due, for a limited time. The rest waits for the next run.</summary>
    public async ValueTask CloseAsync(CancellationToken cancellation)
    {
        await finish.CancelAsync();
        using var hurry = cancellation.Register(() => abort.CancelAfter(TimeSpan.FromSeconds(2)));
        try
        {
            await deliveries;
        }
        catch (OperationCanceledException) when (abort.IsCancellationRequested)
        {
        }
    }

    public async ValueTask DisposeAsync()
    {
        await abort.CancelAsync();
        await finish.CancelAsync();
        await deliveries.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        store.Dispose();
        finish.Dispose();
        abort.Dispose();
    }
}
