using System.Text.Json;
using Seine.Catalog;
using Seine.Storage;

namespace Seine.Alerts;

/// <summary>
/// A folder's inboxes and notification settings. It works beside a running service, and each call that names an owner touches
/// that owner's things alone. One thread uses it at a time.
/// </summary>
public sealed partial class AlertDesk : IDisposable
{
    private const int FeedLength = 100;

    internal AlertDesk(FolderLayout folder, FolderSchema schema) =>
        Database = Database.OpenToWriteIfAllowed(folder.Control, schema.Control);

    /// <summary>The server for all mail. While there is none, mail waits.</summary>
    /// <exception cref="InputException">The settings cannot be used.</exception>
    public MailServer? MailServer
    {
        get => Database.First(
            "SELECT settings FROM mail_server", row => JsonSerializer.Deserialize(row.Bytes(0), AlertJson.Default.MailServer));
        set
        {
            value?.Validate();
            _ = value is null ? Database.Execute("DELETE FROM mail_server") : Database.Execute(
                "INSERT OR REPLACE INTO mail_server VALUES (1, ?1)",
                JsonSerializer.Serialize(value, AlertJson.Default.MailServer));
            Database.Execute("UPDATE deliveries SET due = 0 WHERE due >= ?1", DeliveryQueries.Never);
        }
    }

    internal Database Database { get; }

    /// <summary>A part of an owner's inbox.</summary>
    public IReadOnlyList<Alert> Inbox(string owner, InboxQuery? query = null)
    {
        query ??= new();
        var order = query.Order switch
        {
            InboxOrder.Relevance => "relevance DESC, ",
            InboxOrder.Urgency => "urgency DESC, ",
            _ => "",
        };
        return Database.All(
            $"SELECT alert, is_read FROM alerts WHERE {InInbox(query.UnreadOnly)} ORDER BY {order}serial DESC LIMIT ?2 OFFSET ?3",
            Read, owner, Math.Max(query.Take, 0), query.Skip);
    }

    /// <summary>How many alerts an owner's inbox holds.</summary>
    public long Count(string owner, bool unreadOnly = false) =>
        Database.Number($"SELECT count(*) FROM alerts WHERE {InInbox(unreadOnly)}", owner) ?? 0;

    /// <summary>The owners whose inboxes hold anything.</summary>
    public IReadOnlyList<string> Owners() =>
        Database.All("SELECT DISTINCT owner FROM alerts WHERE in_inbox ORDER BY 1", row => row.Text(0));

    /// <summary>An alert in an owner's inbox, or null.</summary>
    public Alert? Find(string owner, string id) =>
        Database.First("SELECT alert, is_read FROM alerts WHERE owner = ?1 AND in_inbox AND id = ?2", Read, owner, id);

    /// <summary>Marks an alert as read or unread, and returns whether the owner has it.</summary>
    public bool MarkRead(string owner, string id, bool isRead = true) =>
        Database.Execute("UPDATE alerts SET is_read = ?3 WHERE owner = ?1 AND in_inbox AND id = ?2", owner, id, isRead) > 0;

    /// <summary>Marks a whole inbox as read, and returns how many alerts were not.</summary>
    public int MarkAllRead(string owner) =>
        Database.Execute($"UPDATE alerts SET is_read = 1 WHERE {InInbox(unreadOnly: true)}", owner);

    /// <summary>Takes an alert out of the inbox, and returns whether the owner had it. Its other deliveries go on.</summary>
    public bool Delete(string owner, string id) =>
        Database.Execute("UPDATE alerts SET in_inbox = 0 WHERE owner = ?1 AND in_inbox AND id = ?2", owner, id) > 0;

    /// <summary>Where an owner's alerts go. At first, to the inbox alone.</summary>
    public Notifications NotificationsOf(string owner) => Database.First(
        "SELECT settings FROM notifications WHERE owner = ?1",
        row => JsonSerializer.Deserialize(row.Bytes(0), AlertJson.Default.Notifications), owner) ?? new();

    /// <summary>Replaces an owner's settings. Alerts that have failed are tried again at once, at the new addresses.</summary>
    /// <exception cref="InputException">A setting cannot be used.</exception>
    public void SetNotifications(string owner, Notifications settings)
    {
        ArgumentNullException.ThrowIfNull(settings);
        AlertChecks.RequireOwner(owner);
        settings.Validate();
        using var transaction = Database.Begin();
        Database.Execute(
            "INSERT OR REPLACE INTO notifications VALUES (?1, ?2)", owner,
            JsonSerializer.Serialize(settings, AlertJson.Default.Notifications));
        foreach (var channel in Enum.GetValues<Channel>())
        {
            Database.Execute(
                settings.ThresholdOf(channel) is null
                    ? "DELETE FROM deliveries WHERE owner = ?1 AND channel = ?2"
                    : "UPDATE deliveries SET due = 0 WHERE owner = ?1 AND channel = ?2 AND attempts > 0",
                owner, (int)channel);
        }

        transaction.Commit();
    }

    /// <summary>What has not been delivered yet, for one owner or for all.</summary>
    public IReadOnlyList<PendingAlerts> Pending(string? owner = null) => Database.All(
        """
        SELECT owner, channel, count(*), min(due), max(problem), sum(due >= ?2) FROM deliveries
        WHERE ?1 IS NULL OR owner = ?1 GROUP BY 1, 2
        """,
        row => new PendingAlerts(
            row.Text(0), $"{(Channel)row.Int(1)}".ToLowerInvariant(), row.Long(2), row.Time(3), row.TextOrNull(4))
        {
            Failed = row.Long(5),
        },
        owner, DeliveryQueries.Never);

    /// <summary>
    /// Writes an owner's last 100 alerts as Atom: those that reached the feed's threshold, or the inbox if no feed is kept.
    /// </summary>
    public void WriteFeed(string owner, Stream output) => AtomFeed.Write(owner, FeedOf(owner), output);

    /// <inheritdoc/>
    public void Dispose() => Database.Dispose();

    internal IReadOnlyList<Alert> FeedOf(string owner) => NotificationsOf(owner).FeedThreshold is null
        ? Inbox(owner, new() { Take = FeedLength })
        : Database.All(
            "SELECT alert, is_read FROM alerts WHERE owner = ?1 AND in_feed ORDER BY serial DESC LIMIT ?2",
            Read, owner, FeedLength);

    /// <summary>Files alerts, and queues their deliveries. One that was filed before is passed over.</summary>
    internal void Accept(IEnumerable<Alert> alerts, DateTimeOffset now)
    {
        using var transaction = Database.Begin();
        foreach (var alert in alerts)
        {
            var settings = NotificationsOf(alert.Owner);
            var isNew = Database.Execute(
                "INSERT OR IGNORE INTO alerts(id, owner, relevance, urgency, in_inbox, in_feed, alert) "
                + "VALUES (?, ?, ?, ?, ?, ?, ?)",
                alert.Id, alert.Owner, alert.Relevance, (int)alert.Urgency, alert.Relevance >= settings.InboxThreshold,
                alert.Relevance >= settings.FeedThreshold, AlertJson.Write(alert)) > 0;
            var serial = Database.LastInsertedId;
            var channels = Enum.GetValues<Channel>().Where(channel => alert.Relevance >= settings.ThresholdOf(channel));
            foreach (var channel in isNew ? channels : [])
            {
                var wait = alert.Urgency == Urgency.High ? null : settings.MailboxOf(channel)?.Digest;
                Database.Execute(
                    "INSERT INTO deliveries(owner, channel, serial, due) VALUES (?, ?, ?, ?)",
                    alert.Owner, (int)channel, serial, now + (wait ?? TimeSpan.Zero));
            }
        }

        transaction.Commit();
    }

    private static string InInbox(bool unreadOnly) => $"owner = ?1 AND in_inbox{(unreadOnly ? " AND NOT is_read" : "")}";

    private static Alert Read(Row row) => AlertJson.Read(row.Text(0)) with { IsRead = row.Bool(1) };
}
