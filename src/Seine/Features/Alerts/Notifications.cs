namespace Seine.Alerts;

/// <summary>Where one owner's alerts go. Each channel takes those whose relevance reaches its threshold, from 0 to 100.</summary>
public sealed record Notifications
{
    /// <summary>The inbox in the folder is always on.</summary>
    public int InboxThreshold { get; init; }

    /// <summary>Null where no Atom feed is kept.</summary>
    public int? FeedThreshold { get; init; }

    /// <summary>A URL to post each alert to.</summary>
    public Webhook? Webhook { get; init; }

    /// <summary>Mail with the summary and the diff.</summary>
    public Mailbox? Email { get; init; }

    /// <summary>Mail of at most 160 characters, for a gateway to a phone.</summary>
    public Mailbox? Phone { get; init; }

    internal int? ThresholdOf(Channel channel) => channel switch
    {
        Channel.Feed => FeedThreshold,
        Channel.Webhook => Webhook?.Threshold,
        _ => MailboxOf(channel)?.Threshold,
    };

    internal Mailbox? MailboxOf(Channel channel) => channel switch { Channel.Email => Email, Channel.Phone => Phone, _ => null };

    internal void Validate()
    {
        foreach (var threshold in Enum.GetValues<Channel>().Select(ThresholdOf).Append(InboxThreshold))
        {
            AlertChecks.RequireThreshold(threshold ?? 0);
        }

        Webhook?.Validate();
        Email?.Validate();
        Phone?.Validate();
    }

    internal static string SecretIn(string variable) => Environment.GetEnvironmentVariable(variable) is { Length: > 0 } secret
        ? secret
        : throw new DeliveryException($"the environment variable {variable} is not set");
}

/// <summary>The numbers are stored.</summary>
internal enum Channel
{
    Feed = 0,
    Webhook = 1,
    Email = 2,
    Phone = 3,
}
