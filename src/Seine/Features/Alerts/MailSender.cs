using System.Net;
using System.Net.Sockets;
using MailKit;
using MailKit.Net.Smtp;
using MailKit.Security;
using MimeKit;
using Seine.Diffs;

namespace Seine.Alerts;

/// <summary>Sends alerts to one mailbox as plain text, over one connection.</summary>
internal sealed class MailSender(MailServer? server, Mailbox mailbox, bool isShort) : IChannelSender
{
    private const int ShortForm = 160;

    private readonly SmtpClient client = new();

    public async Task SendAsync(IReadOnlyList<Alert> alerts, CancellationToken cancellation)
    {
        using var message = Compose(
            server ?? throw new DeliveryException("no mail server is set; see 'seine watch smtp'"), alerts);
        try
        {
            if (!client.IsConnected)
            {
                await ConnectAsync(server, cancellation);
            }

            await client.SendAsync(message, cancellation);
        }
        catch (SmtpCommandException refusal)
        {
            throw new DeliveryException(
                $"the mail server answered {(int)refusal.StatusCode} {Alert.OneLine(refusal.Message, 200)}",
                concernsOneAlert: refusal.ErrorCode == SmtpErrorCode.MessageNotAccepted);
        }
        catch (Exception error) when (error is IOException or ProtocolException or AuthenticationException
            or SslHandshakeException or SocketException or NotSupportedException or ServiceNotAuthenticatedException)
        {
            throw new DeliveryException($"{server.Url}: {Alert.OneLine(error.Message, 200)}");
        }
    }

    public async ValueTask DisposeAsync()
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(1));
        await client.DisconnectAsync(quit: true, patience.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        client.Dispose();
    }

    /// <summary>A password leaves the machine only under TLS.</summary>
    private async Task ConnectAsync(MailServer to, CancellationToken cancellation)
    {
        var url = new Uri(to.Url);
        var password = to.PasswordVariable is { } variable ? Notifications.SecretIn(variable) : null;
        var security = url.Scheme == "smtps" ? SecureSocketOptions.SslOnConnect
            : url.IsLoopback ? SecureSocketOptions.None
            : password is null ? SecureSocketOptions.StartTlsWhenAvailable
            : SecureSocketOptions.StartTls;
        await client.ConnectAsync(url.IdnHost, Math.Max(url.Port, 0), security, cancellation);
        if (password is not null)
        {
            await client.AuthenticateAsync(new NetworkCredential(to.User, password), cancellation);
        }
    }

    private MimeMessage Compose(MailServer through, IReadOnlyList<Alert> alerts)
    {
        var id = alerts is [var one] ? one.Id : Alert.IdOf([.. alerts.Select(alert => alert.Id)]);
        var subject = alerts is [var only] ? only.Headline : $"{alerts.Count} alerts";
        var text = isShort ? Shortened(alerts) : string.Join(
            "\n\n\n", alerts.OrderByDescending(alert => alert.Relevance).Select(alert =>
                $"{alert.Headline}\n\n{alert.Body}\nRelevance {alert.Relevance}, alert {alert.Id}"));
        return new MimeMessage
        {
            From = { MailboxAddress.Parse(through.From) },
            To = { MailboxAddress.Parse(mailbox.Address) },

            // A mail reader would decode "=?utf-8?...?=" in a title.
            Subject = isShort ? "Seine" : Alert.OneLine(subject, 150).Replace("=?", "= ?", StringComparison.Ordinal),
            MessageId = $"{id}{(isShort ? ".short" : "")}@seine.invalid",
            Headers = { { "Auto-Submitted", "auto-generated" } },
            Body = new TextPart("plain") { Text = Alert.Printable(text) },
        };
    }

    /// <summary>The link is kept whole if it leaves any room for words.</summary>
    private static string Shortened(IReadOnlyList<Alert> alerts)
    {
        var best = alerts.MaxBy(alert => alert.Relevance)!;
        var link = best.Url.Length < ShortForm - 40 ? $" {best.Url}" : "";
        var more = alerts.Count > 1 ? $"({alerts.Count} alerts) " : "";
        var excerpt = best.Diff.Count > 0 ? best.Diff.Abridged(15).Marked() : best.Summary;
        return Alert.OneLine($"{more}{Alert.OneLine(best.Headline, 60)}. {excerpt}", ShortForm - link.Length) + link;
    }
}
