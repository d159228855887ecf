using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace Seine.Fetching;

/// <summary>What a server showed in a handshake, and what the platform made of it. Until then it counts as missing.</summary>
internal sealed class ShownCertificate(string host) : IDisposable
{
    private bool isNoted;
    private string? judged;

    public string Host => host;

    /// <summary>
    /// .NET throws in mid-handshake at a label that starts or ends with a hyphen. Such a host is named neither to the platform
    /// nor to the server, and <see cref="CertificateCheck"/> matches it.
    /// </summary>
    public bool CanBeNamed => $".{host}." is var labels && !labels.Contains(".-") && !labels.Contains("-.");

    public SslPolicyErrors Errors { get; private set; } = SslPolicyErrors.RemoteCertificateNotAvailable;

    public X509ChainStatusFlags Faults { get; private set; }

    /// <summary>The server's own certificate and then the others that it sent. Kept only if there are errors.</summary>
    public X509Certificate2Collection Certificates { get; } = [];

    /// <summary>Returns whether the handshake may go on. A renegotiation must show the certificate that was judged.</summary>
    public bool Note(X509Certificate? leaf, X509Chain? chain, SslPolicyErrors errors)
    {
        var fingerprint = leaf?.GetCertHashString(HashAlgorithmName.SHA256);
        if (isNoted)
        {
            return fingerprint == judged;
        }

        errors |= CanBeNamed ? SslPolicyErrors.None : SslPolicyErrors.RemoteCertificateNameMismatch;
        (isNoted, judged, Errors, Faults) = (true, fingerprint, errors, FaultsOf(chain));
        if (errors != SslPolicyErrors.None && leaf is not null)
        {
            // The platform disposes its own copies.
            foreach (var certificate in (chain?.ChainPolicy.ExtraStore ?? []).Prepend(leaf))
            {
                Certificates.Add(new X509Certificate2(certificate));
            }
        }

        return true;
    }

    public static X509ChainStatusFlags FaultsOf(X509Chain? chain) =>
        chain?.ChainStatus.Aggregate(X509ChainStatusFlags.NoError, (all, one) => all | one.Status) ?? default;

    public void Dispose()
    {
        foreach (var certificate in Certificates)
        {
            certificate.Dispose();
        }
    }
}
