using Seine.Catalog;
using Seine.Fetching;
using Seine.Storage;

namespace Seine.Alerts;

/// <summary>
/// Delivers what is due, beside the crawl loop. A delivery is struck off only once its receiver has taken it, so an alert
/// arrives at least once. One that is refused for good stays, to be shown. Each owner's channel is a route of its own, and a dead
/// one holds up no other.
/// </summary>
internal sealed class AlertSender(
    FolderLayout folder, AlertDesk store, FetchOptions options, TimeProvider time, Action<string>? notice)
{
    private const int MostRoutes = 16;
    private const int MostAtOnce = 200;

    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(200);
    private static readonly TimeSpan LongestBackoff = TimeSpan.FromMinutes(15);

    /// <summary>A run that is ending still waits for a first and a second retry.</summary>
    private static readonly TimeSpan Lingering = TimeSpan.FromSeconds(2);

    /// <summary>After this it starts no message. One that is under way is seen through, or it would be sent twice.</summary>
    private static readonly TimeSpan LongestFinish = TimeSpan.FromSeconds(60);

    private readonly Dictionary<Route, Task> underWay = [];
    private readonly Lazy<Dialer> dialer =
        new(() => new Dialer(options, proxy: null, new DnsCache(MachineResolver.OfThisMachine(time), time), time));

    private volatile bool isOverdue;

    private Database Database => store.Database;

    /// <param name="finish">Asks it to return once nothing is due.</param>
    public async Task RunAsync(CancellationToken finish, CancellationToken abort)
    {
        Locked(() => Database.Execute("UPDATE deliveries SET due = 0 WHERE attempts > 0 AND due < ?1", DeliveryQueries.Never));
        long? finishingSince = null;
        try
        {
            while (true)
            {
                var isFinishing = finish.IsCancellationRequested;
                isOverdue = isFinishing && time.GetElapsedTime(finishingSince ??= time.GetTimestamp()) > LongestFinish;
                foreach (var (route, _) in underWay.Where(entry => entry.Value.IsCompleted).ToList())
                {
                    underWay.Remove(route, out var done);
                    await done!;
                }

                var due = isOverdue ? [] : DueRoutes();
                foreach (var route in due.Where(route => !underWay.ContainsKey(route)).Take(MostRoutes - underWay.Count))
                {
                    underWay[route] = Task.Run(() => ServeAsync(route, abort), abort);
                }

                if (isFinishing && underWay.Count == 0 && (isOverdue || !IsRetryNear()))
                {
                    return;
                }

                await Task.WhenAny([Task.Delay(Poll, time, isFinishing ? abort : finish), .. underWay.Values]);
                abort.ThrowIfCancellationRequested();
            }
        }
        finally
        {
            await Task.WhenAll(underWay.Values).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private List<Route> DueRoutes() => Locked(() => Database.All(
        "SELECT DISTINCT owner, channel FROM deliveries INDEXED BY deliveries_by_due WHERE due <= ?1 LIMIT ?2",
        row => new Route(row.Text(0), (Channel)row.Int(1)), time.GetUtcNow(), 2 * MostRoutes));

    private bool IsRetryNear() => Locked(() => Database.Number(
        "SELECT 1 FROM deliveries WHERE due <= ?1 AND attempts BETWEEN 1 AND 2 LIMIT 1",
        time.GetUtcNow() + Lingering)) is not null;

    private async Task ServeAsync(Route route, CancellationToken abort)
    {
        var settings = Locked(() => store.NotificationsOf(route.Owner));
        var isGathered = route.Channel == Channel.Feed || settings.MailboxOf(route.Channel)?.Digest is not null;
        var deliveries = Locked(() => Database.All(
            """
            SELECT d.serial, d.attempts, a.alert FROM deliveries d JOIN alerts a USING (serial)
            WHERE d.owner = ?1 AND d.channel = ?2 AND (?3 OR d.due <= ?4) AND d.due < ?6
            ORDER BY d.due > ?4, a.urgency DESC, d.attempts, d.serial LIMIT ?5
            """,
            row => new Delivery(row.Long(0), row.Int(1), AlertJson.Read(row.Text(2))),
            route.Owner, (int)route.Channel, isGathered, time.GetUtcNow(), MostAtOnce, DeliveryQueries.Never));
        await using var sender = SenderFor(route, settings);
        foreach (var batch in deliveries.Chunk(isGathered ? MostAtOnce : 1))
        {
            var failure = sender is null ? null : await TrySendAsync(sender, batch, abort);
            Settle(route, batch, failure);
            if (failure is { ConcernsOneAlert: false } || isOverdue)
            {
                return;
            }
        }
    }

    private IChannelSender? SenderFor(Route route, Notifications settings) => route.Channel switch
    {
        Channel.Feed => new FeedSender(
            Path.Combine(folder.Feeds, AtomFeed.FileNameOf(route.Owner)), route.Owner, Locked(() => store.FeedOf(route.Owner))),
        Channel.Webhook => settings.Webhook is { } webhook ? new WebhookSender(webhook, options, dialer.Value) : null,
        _ => settings.MailboxOf(route.Channel) is { } mailbox
            ? new MailSender(Locked(() => store.MailServer), mailbox, isShort: route.Channel == Channel.Phone, time)
            : null,
    };

    private async Task<DeliveryException?> TrySendAsync(IChannelSender sender, Delivery[] batch, CancellationToken abort)
    {
        using var timeout = new CancellationTokenSource(sender.Patience, time);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(abort, timeout.Token);
        try
        {
            await sender.SendAsync([.. batch.Select(delivery => delivery.Alert)], either.Token);
            return null;
        }
        catch (Exception error) when (!abort.IsCancellationRequested && error is not OutOfMemoryException)
        {
            // Whatever one receiver's address or answer provokes, the others must get their alerts.
            return error as DeliveryException
                ?? new(timeout.IsCancellationRequested || error is OperationCanceledException
                    ? "it did not answer in time"
                    : error.Message);
        }
    }

    private void Settle(Route route, Delivery[] batch, DeliveryException? failure) => Locked(() =>
    {
        const string OfRoute = "owner = ?1 AND channel = ?2";
        var (now, attempts) = (time.GetUtcNow(), batch.Max(delivery => delivery.Attempts));
        using var transaction = Database.Begin();
        if (failure is null)
        {
            Array.ForEach(batch, delivery => Database.Execute(
                $"DELETE FROM deliveries WHERE {OfRoute} AND serial = ?3", route.Owner, (int)route.Channel, delivery.Serial));
        }
        else if (failure.IsPermanent)
        {
            Array.ForEach(batch, delivery => Database.Execute(
                $"UPDATE deliveries SET attempts = attempts + 1, problem = ?4, due = ?5 WHERE {OfRoute} AND serial = ?3",
                route.Owner, (int)route.Channel, delivery.Serial, failure.Message, DeliveryQueries.Never));
        }
        else
        {
            Database.Execute(
                "UPDATE deliveries SET attempts = attempts + 1, problem = ?3, due = ?4 "
                + $"WHERE {OfRoute} AND due <= ?5 AND (?6 OR serial = ?7)",
                route.Owner, (int)route.Channel, failure.Message,
                now.AddSeconds(Math.Min(Math.Pow(2, attempts), LongestBackoff.TotalSeconds)), now,
                !failure.ConcernsOneAlert || batch.Length > 1, batch[0].Serial);
        }

        transaction.Commit();
        if (failure is not null && (attempts == 0 || failure.IsPermanent))
        {
            var (channel, fate) = ($"{route.Channel}".ToLowerInvariant(), failure.IsPermanent ? "failed" : "will be tried again");
            notice?.Invoke($"An alert for {route.Owner} by {channel} {fate}: {failure.Message}.");
        }

        return 0;
    });

    private T Locked<T>(Func<T> work)
    {
        lock (Database.Gate)
        {
            return work();
        }
    }

    private readonly record struct Route(string Owner, Channel Channel);

    private sealed record Delivery(long Serial, int Attempts, Alert Alert);
}
