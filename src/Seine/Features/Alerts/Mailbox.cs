using MimeKit;

namespace Seine.Alerts;

/// <summary>A receiver of alerts as mail.</summary>
public sealed record Mailbox(string Address)
{
    /// <summary>The least relevance that is sent.</summary>
    public int Threshold { get; init; }

    /// <summary>
    /// Gathers alerts for this long, at most 30 days, and sends them as one message. By default each goes at once.
    /// </summary>
    public TimeSpan? Digest { get; init; }

    internal void Validate()
    {
        Require.That(
            Address is { Length: < 255 } && !Address.Any(char.IsControl) && MailboxAddress.TryParse(Address, out var parsed)
                && parsed.Domain is [_, ..],
            $"'{Address}' is not one mail address, such as ana@example.com.");
        Require.That(
            Digest is null or { Ticks: > 0, TotalDays: <= 30 }, "A digest gathers alerts for more than 0 and at most 30d.");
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
        Require.That(
            Uri.TryCreate(Url, UriKind.Absolute, out var url)
                && url is { Scheme: "smtp" or "smtps", Host: [_, ..], UserInfo: "" },
            "A mail server is written as smtp://HOST:PORT or smtps://HOST:PORT, without a login in it.");
        new Mailbox(From).Validate();
        if ((User ?? PasswordVariable) is not null)
        {
            Require.That(User is not null, "A password needs a user name to go with it.");
            AlertChecks.RequireVariable(PasswordVariable);
        }
    }
}
