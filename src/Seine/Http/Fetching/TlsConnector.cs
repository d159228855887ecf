using System.Net.Security;
using System.Security.Authentication;
using Seine.Storage;
using static System.Net.Security.TlsCipherSuite;

namespace Seine.Fetching;

/// <summary>Makes TLS handshakes. It returns no stream whose certificate has not passed the check.</summary>
/// <param name="check">Null accepts any certificate.</param>
internal sealed class TlsConnector(CertificateCheck? check)
{
    private static readonly TlsCipherSuite[] Modern =
    [
        TLS_AES_128_GCM_SHA256, TLS_AES_256_GCM_SHA384, TLS_CHACHA20_POLY1305_SHA256,
        TLS_ECDHE_ECDSA_WITH_AES_128_GCM_SHA256, TLS_ECDHE_RSA_WITH_AES_128_GCM_SHA256,
        TLS_ECDHE_ECDSA_WITH_AES_256_GCM_SHA384, TLS_ECDHE_RSA_WITH_AES_256_GCM_SHA384,
    ];

    /// <summary>.NET's own suites and those of browsers, the weakest last. On Windows the system chooses.</summary>
    private static readonly CipherSuitesPolicy? AllSuites = OperatingSystem.IsWindows() ? null : new(
    [
        .. Modern,
        TLS_ECDHE_ECDSA_WITH_CHACHA20_POLY1305_SHA256, TLS_ECDHE_RSA_WITH_CHACHA20_POLY1305_SHA256,
        TLS_ECDHE_ECDSA_WITH_AES_128_CBC_SHA256, TLS_ECDHE_RSA_WITH_AES_128_CBC_SHA256,
        TLS_ECDHE_ECDSA_WITH_AES_256_CBC_SHA384, TLS_ECDHE_RSA_WITH_AES_256_CBC_SHA384,
        TLS_ECDHE_ECDSA_WITH_AES_128_CBC_SHA, TLS_ECDHE_RSA_WITH_AES_128_CBC_SHA,
        TLS_ECDHE_ECDSA_WITH_AES_256_CBC_SHA, TLS_ECDHE_RSA_WITH_AES_256_CBC_SHA,
        TLS_RSA_WITH_AES_128_GCM_SHA256, TLS_RSA_WITH_AES_256_GCM_SHA384,
        TLS_RSA_WITH_AES_128_CBC_SHA, TLS_RSA_WITH_AES_256_CBC_SHA,
    ]);

    // .NET resumes no session under a list of suites, so a server that has chosen a modern one is next offered the default.
    private readonly RecentCache<(string Host, int Port), bool> isModern = new(8192);

    public static FetchFailure NoCommonProtocol { get; } = new(FailureKind.Tls, "the server offers neither HTTP/1.1 nor HTTP/2");

    /// <param name="forRequest">Null for a proxy, whose missing issuer could only be downloaded through itself.</param>
    /// <exception cref="FetchException">The handshake failed, or the certificate is not good.</exception>
    public async Task<TlsStream> SecureAsync(
        Stream wire, string host, int port, bool offersHttp2, FetchRequest? forRequest, CancellationToken cancellation)
    {
        bool wasKnown, wasModern;
        lock (isModern)
        {
            wasKnown = isModern.TryGet((host, port), out wasModern);
        }

        using var shown = new ShownCertificate(host.Trim('[', ']').TrimEnd('.'));
        var options = new SslClientAuthenticationOptions
        {
            TargetHost = shown.CanBeNamed ? shown.Host : "",
            CipherSuitesPolicy = wasModern ? null : AllSuites,
            ApplicationProtocols =
                offersHttp2 ? [SslApplicationProtocol.Http2, SslApplicationProtocol.Http11] : [SslApplicationProtocol.Http11],
            CertificateChainPolicy = check?.NewPolicy() ?? CertificateCheck.OfflinePolicy(),

            // Completing a chain takes requests, which cannot be awaited here. So the verdict follows the handshake.
            RemoteCertificateValidationCallback = (_, leaf, chain, errors) => check is null || shown.Note(leaf, chain, errors),
        };
        var secure = new TlsStream(wire);
        try
        {
            await secure.AuthenticateAsClientAsync(options, cancellation);
            if (check is not null && await check.JudgeAsync(shown, forRequest, cancellation) is { } refusal)
            {
                throw new FetchException(refusal);
            }

            if (!wasKnown)
            {
                Remember(host, port, Modern.Contains(secure.NegotiatedCipherSuite));
            }

            return secure;
        }
        catch (Exception error)
        {
            await secure.DisposeAsync();
            if (error is not AuthenticationException)
            {
                throw;
            }

            // .NET gives the alert's cause only as text.
            if (error.GetBaseException().Message.Contains("application protocol", StringComparison.OrdinalIgnoreCase))
            {
                throw new FetchException(NoCommonProtocol);
            }

            // Another of the host's machines may need the older suites, and the next try offers them.
            Remember(host, port, modern: false);
            throw wasModern ? new FetchException(FailureKind.Connection, "the TLS handshake failed, though an earlier one worked")
                : new FetchException(
                    FailureKind.Tls, "the TLS handshake failed; the server may speak plain HTTP, or only outdated TLS");
        }
    }

    private void Remember(string host, int port, bool modern)
    {
        lock (isModern)
        {
            isModern.Set((host, port), modern);
        }
    }
}
