using System.Diagnostics.CodeAnalysis;
using System.Net;
using System.Text.RegularExpressions;
using Seine.Fetching;
using Seine.Urls;

namespace Seine.Alerts;

/// <summary>Where one owner's alerts go. Each channel takes those whose relevance reaches its threshold, from 0 to 100.</summary>
public sealed partial record Notifications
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
            RequireThreshold(threshold ?? 0);
        }

        Webhook?.Validate();
        Email?.Validate();
        Phone?.Validate();
    }

    internal static void RequireThreshold(int threshold) =>
        Require(threshold is >= 0 and <= 100, $"A threshold is a relevance from 0 to 100, which {threshold} is not.");

    internal static void RequireOwner(string? owner) => Require(
        owner is { Length: > 0 and <= 64 } && owner == owner.Trim() && !owner.Any(char.IsControl),
        "An owner is a name of 1 to 64 characters on one line, such as ana.");

    /// <summary>The message does not repeat the value, which may be the very secret.</summary>
    internal static void RequireVariable(string? name) => Require(
        name is not null && VariableName().IsMatch(name),
        "A secret is never kept in the folder. Give the name of an environment variable that holds it, in capitals, "
        + "such as SEINE_WEBHOOK_KEY.");

    /// <summary>Refuses at once what is plainly private. A name is checked each time that it is looked up.</summary>
    internal static void RequirePublic(WebUrl url) => Require(
        IPAddress.TryParse(url.Host, out var address)
            ? AddressGuard.IsPublic(address)
            : !$".{url.Host.TrimEnd('.')}".EndsWith(".localhost", StringComparison.Ordinal),
        $"{url.Host} is a private address, which only an administrator may use.");

    internal static void Require([DoesNotReturnIf(false)] bool holds, string otherwise)
    {
        if (!holds)
        {
            throw new InputException(otherwise);
        }
    }

    internal static string SecretIn(string variable) => Environment.GetEnvironmentVariable(variable) is { Length: > 0 } secret
        ? secret
        : throw new DeliveryException($"the environment variable {variable} is not set");

    [GeneratedRegex(@"^[A-Z_][A-Z0-9_]{0,99}\z")]
    private static partial Regex VariableName();
}

/// <summary>The numbers are stored.</summary>
internal enum Channel
{
    Feed = 0,
    Webhook = 1,
    Email = 2,
    Phone = 3,
}
