namespace Seine.Alerts;

/// <summary>The alerts that wait for one of an owner's channels.</summary>
public sealed record PendingAlerts
{
    internal PendingAlerts(string owner, string channel, long count, DateTimeOffset nextAttempt, string? problem) =>
        (Owner, Channel, Count, NextAttempt, Problem) = (owner, channel, count, nextAttempt, problem);

    /// <summary>Whose alerts they are.</summary>
    public string Owner { get; }

    /// <summary><c>feed</c>, <c>webhook</c>, <c>email</c> or <c>phone</c>.</summary>
    public string Channel { get; }

    /// <summary>How many wait.</summary>
    public long Count { get; }

    /// <summary>When the first is next tried.</summary>
    public DateTimeOffset NextAttempt { get; }

    /// <summary>Why the last attempt failed, or null if there has been none.</summary>
    public string? Problem { get; }
}
