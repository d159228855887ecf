using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace Seine.Testing;

/// <summary>Self-signed certificates for a <see cref="SimulatedWeb"/>.</summary>
public static class TestCertificate
{
    public static X509Certificate2 For(string host, bool expired = false)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest($"CN={host}", key, HashAlgorithmName.SHA256);
        var names = new SubjectAlternativeNameBuilder();
        names.AddDnsName(host);
        request.CertificateExtensions.Add(names.Build());
        var now = DateTimeOffset.UtcNow;
        using var made = request.CreateSelfSigned(now.AddDays(-2), now.AddDays(expired ? -1 : 1));

        // Windows serves TLS only from a key that was loaded, not from one made in memory.
        return X509CertificateLoader.LoadPkcs12(made.Export(X509ContentType.Pfx), password: null);
    }
}
