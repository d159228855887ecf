namespace Seine.Alerts;

/// <summary>
/// An alert is written to <c>outbox</c> with the visit that raised it. Once that is committed it moves to the control file,
/// where it waits in <c>deliveries</c> until each of its receivers has taken it.
/// </summary>
internal static class AlertTables
{
    public const string Script = "CREATE TABLE outbox(id TEXT PRIMARY KEY, alert TEXT NOT NULL);";

    public const string Control = """
        CREATE TABLE alerts(
          serial INTEGER PRIMARY KEY, id TEXT NOT NULL UNIQUE, owner TEXT NOT NULL, relevance INTEGER NOT NULL,
          urgency INTEGER NOT NULL, in_inbox INTEGER NOT NULL, in_feed INTEGER NOT NULL, is_read INTEGER NOT NULL DEFAULT 0,
          alert TEXT NOT NULL);
        CREATE INDEX inbox_by_time ON alerts(owner) WHERE in_inbox;
        CREATE INDEX inbox_by_relevance ON alerts(owner, relevance) WHERE in_inbox;
        CREATE INDEX inbox_by_urgency ON alerts(owner, urgency) WHERE in_inbox;
        CREATE INDEX inbox_unread ON alerts(owner) WHERE in_inbox AND NOT is_read;
        CREATE INDEX feeds ON alerts(owner) WHERE in_feed;

        CREATE TABLE deliveries(
          owner TEXT, channel INTEGER, serial INTEGER, due INTEGER NOT NULL, attempts INTEGER NOT NULL DEFAULT 0, problem TEXT,
          PRIMARY KEY(owner, channel, serial)) WITHOUT ROWID;
        CREATE INDEX deliveries_by_due ON deliveries(due);
        CREATE TABLE notifications(owner TEXT PRIMARY KEY, settings TEXT NOT NULL) WITHOUT ROWID;
        CREATE TABLE mail_server(id INTEGER PRIMARY KEY, settings TEXT NOT NULL);
        """;
}
