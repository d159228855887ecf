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

    /// <summary>How many of those were refused for good. They are tried again only when the settings change.</summary>
    public long Failed { get; internal init; }

    /// <summary>When the first is next tried. The year is 9999 if all have <see cref="Failed"/>.</summary>
    public DateTimeOffset NextAttempt { get; }

    /// <summary>Why the last attempt failed, or null if there has been none.</summary>
    public string? Problem { get; }
}
