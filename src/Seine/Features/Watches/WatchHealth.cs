using Seine.Alerts;
using Seine.Storage;

namespace Seine.Watching;

/// <summary>Keeps how each watch is doing. One that breaks says so once, and again only after it has worked in between.</summary>
internal sealed class WatchHealth(Database database, Outbox outbox)
{
    /// <summary>A site counts as down after so many checks in a row have failed.</summary>
    private const int MostFailures = 3;

    /// <param name="problem">Null for a check that went well.</param>
    /// <param name="isLasting">There is no point in waiting for the problem to pass.</param>
    /// <param name="isReported">Another alert says as much.</param>
    public void Note(Subscription subscription, DateTimeOffset at, string? problem, bool isLasting, bool isReported = false)
    {
        var watch = subscription.Watch;
        if (!subscription.IsRoot)
        {
            return;
        }

        // The retries within one check count as one failure.
        var (failures, knownProblem) = database.First(
            "SELECT failures + ?2, trouble FROM watch_states WHERE id = ?1",
            row => (row.Int(0), row.TextOrNull(1)), watch.Id, subscription.IsQueued);
        var isBroken = problem is not null && (isLasting || failures >= MostFailures || knownProblem is not null);
        database.Execute(
            "UPDATE watch_states SET checked_at = ?2, failures = ?3, trouble = ?4 WHERE id = ?1",
            watch.Id, at, problem is null ? 0 : failures, isBroken ? problem : null);
        if (isBroken && knownProblem is null && !isReported)
        {
            var id = Alert.IdOf(watch.Owner, $"{watch.Id}", $"{at.UtcTicks}");
            outbox.Post(new Alert(id, watch.Owner, AlertKind.Broken, watch.Url, at)
            {
                WatchId = watch.Id,
                Urgency = watch.Urgency,
                Title = Alert.OneLine(watch.Url, 200),
                Summary = Alert.OneLine($"Watch {watch.Id} does not work: {problem}. It goes on trying.", 400),
            });
        }
    }
}
