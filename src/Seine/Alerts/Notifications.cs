using System.Diagnostics.CodeAnalysis;
using System.Net;
using System.Text.RegularExpressions;
using MimeKit;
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
        "A secret is never kept in the folder. Give the name of an environment variable that holds it, in capitals, such as SEINE_WEBHOOK_KEY.");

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

/// <summary>A receiver of alerts as JSON.</summary>
public sealed record Webhook(string Url)
{
    /// <summary>The start of the name of any variable that an author without <see cref="MayReachPrivate"/> signs with.</summary>
    public const string MembersPrefix = "SEINE_WEBHOOK_";

    /// <summary>The least relevance that is sent.</summary>
    public int Threshold { get; init; }

    /// <summary>The environment variable that holds the key to sign with. With none, requests are unsigned.</summary>
    public string? KeyVariable { get; init; }

    /// <summary>Its author is trusted with the machine's own network. Otherwise it reaches public addresses only.</summary>
    public bool MayReachPrivate { get; init; }

    internal void Validate()
    {
        Notifications.Require(WebUrl.TryParse(Url, null, out var url), "A webhook is a whole URL, such as https://example.com/hook.");
        Notifications.Require(!url.Site.HasCredentials, "A webhook's URL cannot hold a password, as a folder keeps no secrets. Sign it with a key.");
        if (KeyVariable is not null)
        {
            Notifications.RequireVariable(KeyVariable);
        }

        if (!MayReachPrivate)
        {
            // A signature would let its receiver guess at any other secret of the service.
            Notifications.Require(
                KeyVariable?.StartsWith(MembersPrefix, StringComparison.Ordinal) != false, $"The key's variable must start with {MembersPrefix}.");
            Notifications.RequirePublic(url);
        }
    }
}

/// <summary>A receiver of alerts as mail.</summary>
public sealed record Mailbox(string Address)
{
    /// <summary>The least relevance that is sent.</summary>
    public int Threshold { get; init; }

    /// <summary>Gathers alerts for this long, at most 30 days, and sends them as one message. By default each goes at once.</summary>
    public TimeSpan? Digest { get; init; }

    internal void Validate()
    {
        Notifications.Require(
            Address is { Length: < 255 } && !Address.Any(char.IsControl) && MailboxAddress.TryParse(Address, out var parsed) && parsed.Domain is [_, ..],
            $"'{Address}' is not one mail address, such as ana@example.com.");
        Notifications.Require(Digest is null or { Ticks: > 0, TotalDays: <= 30 }, "A digest gathers alerts for more than 0 and at most 30d.");
    }
}

/// <summary>The server through which all of a folder's mail goes.</summary>
/// <param name="Url">As <c>smtp://HOST:PORT</c>, which uses STARTTLS, or <c>smtps://HOST:PORT</c>.</param>
/// <param name="From">The sender's address.</param>
public sealed record MailServer(string Url, string From)
{
    /// <summary>The name to log in with, if the server wants one.</summary>
    public string? User { get; init; }

    /// <summary>The environment variable that holds that user's password.</summary>
    public string? PasswordVariable { get; init; }

    internal void Validate()
    {
        Notifications.Require(
            Uri.TryCreate(Url, UriKind.Absolute, out var url) && url is { Scheme: "smtp" or "smtps", Host: [_, ..], UserInfo: "" },
            "A mail server is written as smtp://HOST:PORT or smtps://HOST:PORT, without a login in it.");
        new Mailbox(From).Validate();
        if ((User ?? PasswordVariable) is not null)
        {
            Notifications.Require(User is not null, "A password needs a user name to go with it.");
            Notifications.RequireVariable(PasswordVariable);
        }
    }
}

/// <summary>The numbers are stored.</summary>
internal enum Channel
{
    Feed = 0,
    Webhook = 1,
    Email = 2,
    Phone = 3,
}

/// <summary>A delivery did not succeed, and will be tried again.</summary>
/// <param name="concernsOneAlert">The receiver is there and refused this alert, so the next is worth trying.</param>
internal sealed class DeliveryException(string problem, bool concernsOneAlert = false) : Exception(problem)
{
    public bool ConcernsOneAlert => concernsOneAlert;
}
