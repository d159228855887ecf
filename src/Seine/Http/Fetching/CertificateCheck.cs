using System.Net;
using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;

namespace Seine.Fetching;

/// <summary>
/// Judges a server's certificate. The platform's verdict stands, except in two things that browsers accept: a host name that
/// breaks the rules for labels, and a chain that lacks intermediates. What is downloaded only links a chain to a trusted root.
/// </summary>
/// <param name="roots">Stands in for the system's trusted authorities.</param>
internal sealed class CertificateCheck(IssuerCache issuers, X509Certificate2Collection? roots)
{
    private const int MaxDownloads = 4;
    private const string ServerAuthentication = "1.3.6.1.5.5.7.3.1";
    private const string AlternativeNames = "2.5.29.17";
    private const string AuthorityAccess = "1.3.6.1.5.5.7.1.1";

    /// <summary>The platform must not fetch the URLs in a certificate by itself, past the guard and the proxy.</summary>
    public static X509ChainPolicy OfflinePolicy() =>
        new() { DisableCertificateDownloads = true, RevocationMode = X509RevocationMode.NoCheck };

    public X509ChainPolicy NewPolicy()
    {
        var policy = OfflinePolicy();
        policy.ApplicationPolicy.Add(new Oid(ServerAuthentication));
        if (roots is not null)
        {
            policy.TrustMode = X509ChainTrustMode.CustomRootTrust;
            policy.CustomTrustStore.AddRange(roots);
        }

        return policy;
    }

    /// <summary>Why the certificate is refused, or null.</summary>
    /// <param name="forRequest">The request that waits for the connection. With none, nothing is downloaded.</param>
    public async ValueTask<FetchFailure?> JudgeAsync(
        ShownCertificate shown, FetchRequest? forRequest, CancellationToken cancellation)
    {
        try
        {
            return shown.Errors == SslPolicyErrors.None ? null
                : shown.Certificates is not [var leaf, ..] ? Refusal("is missing")
                : shown.Errors.HasFlag(SslPolicyErrors.RemoteCertificateNameMismatch) && !Names(leaf, shown.Host)
                    ? Refusal("is for another host name")
                : !shown.Errors.HasFlag(SslPolicyErrors.RemoteCertificateChainErrors) ? null
                : LacksOnlyIssuer(shown.Faults) && forRequest is not null
                    ? await CompleteAsync(shown.Certificates, forRequest.PublicOnly, cancellation)
                : Refusal(ProblemOf(shown.Faults));
        }
        catch (CryptographicException)
        {
            return Refusal("is not valid");
        }
    }

    /// <summary>A wildcard stands for one whole label, whatever is in it, and never for a site under a public suffix.</summary>
    private static bool Names(X509Certificate2 leaf, string host)
    {
        if (IPAddress.TryParse(host, out _) || leaf.Extensions[AlternativeNames] is not { } names)
        {
            return false;
        }

        var wildcard = Cookie.SiteOf(host) == host ? null : $"*{host[host.IndexOf('.')..]}";
        return new X509SubjectAlternativeNameExtension(names.RawData).EnumerateDnsNames().Any(name =>
            Ascii.EqualsIgnoreCase(name, host) || (wildcard is not null && Ascii.EqualsIgnoreCase(name, wildcard)));
    }

    private static bool LacksOnlyIssuer(X509ChainStatusFlags faults) => faults == X509ChainStatusFlags.PartialChain;

    private static IEnumerable<string> IssuerAddresses(X509Certificate2 certificate) =>
        certificate.Extensions[AuthorityAccess] is { } access
            ? new X509AuthorityInformationAccessExtension(access.RawData).EnumerateCAIssuersUris()
            : [];

    private static string ProblemOf(X509ChainStatusFlags faults) =>
        faults.HasFlag(X509ChainStatusFlags.NotTimeValid) ? "has expired or is not valid yet"
        : faults.HasFlag(X509ChainStatusFlags.UntrustedRoot) ? "is self-signed or from an authority that is not trusted"
        : faults.HasFlag(X509ChainStatusFlags.PartialChain) ? "is from an unknown authority, or its chain is incomplete"
        : "is not valid";

    private static FetchFailure Refusal(string problem, FailureKind kind = FailureKind.Certificate) =>
        new(kind, $"the TLS certificate {problem}; --insecure accepts it anyway");

    private async Task<FetchFailure?> CompleteAsync(
        X509Certificate2Collection sent, bool publicOnly, CancellationToken cancellation)
    {
        using var chain = new X509Chain { ChainPolicy = NewPolicy() };
        chain.ChainPolicy.ExtraStore.AddRange(sent);
        HashSet<string> asked = [];
        FetchFailure? failed = null;
        while (!chain.Build(sent[0]))
        {
            var faults = ShownCertificate.FaultsOf(chain);
            if (!LacksOnlyIssuer(faults) || asked.Count == MaxDownloads
                || IssuerAddresses(chain.ChainElements[^1].Certificate).Where(IssuerCache.Takes).FirstOrDefault(asked.Add)
                    is not { } address)
            {
                return failed is null || !LacksOnlyIssuer(faults) ? Refusal(ProblemOf(faults)) : Refusal(
                    $"comes without its issuer's, and that could not be downloaded ({failed.Detail})",
                    failed.IsTransient ? FailureKind.Connection : FailureKind.Certificate);
            }

            (var found, failed) = await issuers.FindAsync(address, publicOnly).WaitAsync(cancellation);
            chain.ChainPolicy.ExtraStore.AddRange(found);
        }

        return null;
    }
}
