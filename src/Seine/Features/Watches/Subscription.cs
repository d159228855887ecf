namespace Seine.Watching;

/// <summary>How far a watch has come with one of its pages. The numbers are stored.</summary>
internal enum SubscriptionStage
{
    /// <summary>The page was there when the watch began, and has not been looked at.</summary>
    Baseline = 0,

    /// <summary>It has turned up since, or has gone and may come back.</summary>
    Unseen = 1,
    Seen = 2,

    /// <summary>
    /// Its first visit raises no alert: it was reported from its feed summary, or is only a temporary redirect.
    /// </summary>
    Reported = 3,
}

/// <summary>One watch's interest in one page.</summary>
/// <param name="Redirects">How many in a row led to it.</param>
internal sealed record Subscription(
    Watch Watch, ContentFilter Filter, long UrlId, int Depth, int Redirects, SubscriptionStage Stage)
{
    /// <summary>The page is the watch's own, or where that redirects.</summary>
    public bool IsRoot => Depth == 0 && FeedSummary is null && !IsLost;

    public bool IsLost { get; init; }

    /// <summary>Its check of this period has had no outcome yet.</summary>
    public bool IsQueued { get; init; }

    /// <inheritdoc cref="WatchLink.FeedSummary"/>
    public string? FeedSummary { get; init; }
}
