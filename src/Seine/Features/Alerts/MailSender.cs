using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Cryptography.X509Certificates;
using MailKit;
using MailKit.Net.Smtp;
using MailKit.Security;
using MimeKit;
using Seine.Diffs;

namespace Seine.Alerts;

/// <summary>Sends alerts to one mailbox as plain text, over one connection.</summary>
/// <param name="roots">Stands in for the system's trusted authorities.</param>
internal sealed class MailSender(
    MailServer? server, Mailbox mailbox, bool isShort, TimeProvider time, X509Certificate2Collection? roots = null)
    : IChannelSender
{
    private const int ShortForm = 160;

    /// <summary>For the connection, the login and the envelope.</summary>
    private static readonly TimeSpan LongestOpening = TimeSpan.FromMinutes(1);

    /// <summary>A server that has the text may deliver it however late it says so (RFC 5321, 4.5.3.2.6).</summary>
    private static readonly TimeSpan LongestAcceptance = TimeSpan.FromMinutes(10);

    // As for pages and webhooks, no revocation list is fetched: one that is out of reach would stop all mail.
    private readonly Client client = new(roots) { CheckCertificateRevocation = false, Timeout = Timeout.Infinite };

    public TimeSpan Patience => LongestOpening + LongestAcceptance;

    public async Task SendAsync(IReadOnlyList<Alert> alerts, CancellationToken cancellation)
    {
        using var message = Compose(
            server ?? throw new DeliveryException("no mail server is set; see 'seine watch smtp'"), alerts);
        using var opening = new CancellationTokenSource(LongestOpening, time);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(cancellation, opening.Token);
        try
        {
            if (!client.IsConnected)
            {
                // The system's look-up of the server's name cannot be cancelled.
                await ConnectAsync(server, either.Token).WaitAsync(either.Token);
            }

            await client.SendAsync(message, either.Token, new TextProgress(() => opening.CancelAfter(LongestAcceptance)));
        }
        catch (SmtpCommandException refusal)
        {
            // A refused greeting or login is about us and not the message, and may be mended without a change of settings.
            var code = (int)refusal.StatusCode;
            var isPermanent = code is >= 500 and not 530 && refusal.ErrorCode != SmtpErrorCode.UnexpectedStatusCode;
            throw new DeliveryException(
                $"the mail server answered {code} {Alert.OneLine(refusal.Message, 200)}",
                concernsOneAlert: isPermanent || refusal.ErrorCode == SmtpErrorCode.MessageNotAccepted)
            {
                IsPermanent = isPermanent,
            };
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

    private sealed class TextProgress(Action sent) : ITransferProgress
    {
        public void Report(long bytesTransferred, long totalSize) => sent();

        public void Report(long bytesTransferred) => sent();
    }

    private sealed class Client(X509Certificate2Collection? roots) : SmtpClient
    {
        protected override SslClientAuthenticationOptions GetSslClientAuthenticationOptions(
            string host, RemoteCertificateValidationCallback remoteCertificateValidationCallback)
        {
            var options = base.GetSslClientAuthenticationOptions(host, remoteCertificateValidationCallback);
            if (roots is not null)
            {
                options.CertificateChainPolicy = new()
                {
                    TrustMode = X509ChainTrustMode.CustomRootTrust,
                    RevocationMode = options.CertificateRevocationCheckMode,
                };
                options.CertificateChainPolicy.CustomTrustStore.AddRange(roots);
            }

            return options;
        }
    }
}
