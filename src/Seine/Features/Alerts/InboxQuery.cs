namespace Seine.Alerts;

/// <summary>How an inbox is sorted. Equals go newest first.</summary>
public enum InboxOrder
{
    /// <summary>The newest first.</summary>
    Time,

    /// <summary>The most relevant first.</summary>
    Relevance,

    /// <summary>The most urgent first.</summary>
    Urgency,
}

/// <summary>Which part of an inbox to read.</summary>
public sealed record InboxQuery
{
    /// <summary>By default, the newest first.</summary>
    public InboxOrder Order { get; init; }

    /// <summary>Leaves out what is marked as read.</summary>
    public bool UnreadOnly { get; init; }

    /// <summary>How many alerts to pass over.</summary>
    public int Skip { get; init; }

    /// <summary>The most alerts to give. 50 by default.</summary>
    public int Take { get; init; } = 50;
}
