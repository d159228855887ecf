using System.Net.Security;
using System.Security.Authentication;
using System.Security.Cryptography.X509Certificates;

namespace Seine.Fetching;

internal static class Tls
{
    /// <exception cref="FetchException">The handshake failed, or the certificate is not good.</exception>
    public static async Task<Stream> SecureAsync(Stream wire, string host, bool insecure, CancellationToken cancellation)
    {
        string? problem = null;
        var options = new SslClientAuthenticationOptions
        {
            TargetHost = host.Trim('[', ']').TrimEnd('.'),

            // A certificate must not be able to send us to a URL of its choice, past the guard and the proxy.
            CertificateChainPolicy = new() { DisableCertificateDownloads = true, RevocationMode = X509RevocationMode.NoCheck },
            RemoteCertificateValidationCallback =
                (_, _, chain, errors) => insecure || (problem = ProblemOf(chain, errors)) is null,
        };
        var secure = new SslStream(wire);
        try
        {
            await secure.AuthenticateAsClientAsync(options, cancellation);
            return secure;
        }
        catch (Exception error)
        {
            await secure.DisposeAsync();
            if (error is not AuthenticationException)
            {
                throw;
            }

            throw new FetchException(problem is null
                ? new(FailureKind.Tls, "the TLS handshake failed; the server may speak plain HTTP, or only outdated TLS")
                : new(FailureKind.Certificate, $"the TLS certificate {problem}; --insecure accepts it anyway"));
        }
    }

    private static string? ProblemOf(X509Chain? chain, SslPolicyErrors errors)
    {
        var faults = chain?.ChainStatus.Aggregate(X509ChainStatusFlags.NoError, (all, one) => all | one.Status) ?? default;
        return errors == SslPolicyErrors.None ? null
            : errors.HasFlag(SslPolicyErrors.RemoteCertificateNameMismatch) ? "is for another host name"
            : faults.HasFlag(X509ChainStatusFlags.NotTimeValid) ? "has expired or is not valid yet"
            : faults.HasFlag(X509ChainStatusFlags.UntrustedRoot) ? "is self-signed or from an authority that is not trusted"
            : faults.HasFlag(X509ChainStatusFlags.PartialChain) ? "is from an unknown authority, or its chain is incomplete"
            : "is not valid";
    }
}
