using System.Net.Sockets;
using System.Security.Cryptography;
using System.Text;
using Seine.Fetching;
using Seine.Urls;

namespace Seine.Alerts;

/// <summary>
/// Posts alerts to one webhook. Its sockets come from the fetcher's dialer, so they pass the same guard as fetches.
/// </summary>
internal sealed class WebhookSender : IChannelSender
{
    private readonly Webhook webhook;
    private readonly WebUrl url;
    private readonly HttpMessageInvoker client;
    private readonly string userAgent;

    public WebhookSender(Webhook webhook, FetchOptions options, Dialer dialer)
    {
        (this.webhook, url, userAgent) = (webhook, WebUrl.Parse(webhook.Url), options.UserAgent);
        if (webhook.MayReachPrivate)
        {
            dialer.Guard.AddSeed(url.Host);
        }

        var handler = new SocketsHttpHandler
        {
            AllowAutoRedirect = false,
            UseCookies = false,
            UseProxy = false,
            SslOptions = { CertificateChainPolicy = new() { DisableCertificateDownloads = true, RevocationMode = default } },
            ConnectCallback = async (_, cancellation) => new NetworkStream(
                await dialer.ConnectAsync(url.Host, url.Port, publicOnly: !webhook.MayReachPrivate, cancellation),
                ownsSocket: true),
        };
        client = new HttpMessageInvoker(handler);
    }

    public async Task SendAsync(IReadOnlyList<Alert> alerts, CancellationToken cancellation)
    {
        var (alert, body) = (alerts.Single(), new MemoryStream());
        using (var lines = new JsonLinesWriter(body))
        {
            lines.Write(alert.WriteTo);
        }

        using var request = new HttpRequestMessage(HttpMethod.Post, url.ToUri());
        request.Content = new ByteArrayContent(body.ToArray());
        request.Content.Headers.ContentType = new("application/json");
        request.Headers.TryAddWithoutValidation("User-Agent", userAgent);
        request.Headers.Add("Seine-Alert-Id", alert.Id);
        if (webhook.KeyVariable is { } variable)
        {
            var signature = HMACSHA256.HashData(Encoding.UTF8.GetBytes(Notifications.SecretIn(variable)), body.ToArray());
            request.Headers.Add("Seine-Signature", $"sha256={Convert.ToHexStringLower(signature)}");
        }

        try
        {
            using var response = await client.SendAsync(request, cancellation);
            if ((int)response.StatusCode is >= 300 and var status)
            {
                throw new DeliveryException(
                    $"it answered with status {status}", concernsOneAlert: status is 400 or 413 or 422 or 500);
            }
        }
        catch (HttpRequestException error)
        {
            // The handler's own messages quote the server's headers.
            throw new DeliveryException(error switch
            {
                { InnerException: FetchException known } => known.Message,
                { HttpRequestError: HttpRequestError.SecureConnectionError } => "the TLS handshake failed; check its certificate",
                { HttpRequestError: HttpRequestError.InvalidResponse } => FetchFailure.NotHttp.Detail,
                _ => FetchFailure.Unanswered.Detail,
            });
        }
    }

    public ValueTask DisposeAsync()
    {
        client.Dispose();
        return default;
    }
}
