using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace Seine.Testing;

/// <summary>Certificates for a <see cref="SimulatedWeb"/>. Without an issuer they are self-signed.</summary>
public static class TestCertificate
{
    private static readonly DateTimeOffset Now = DateTimeOffset.UtcNow;

    /// <param name="issuerAddress">Where it says that its issuer's certificate can be downloaded.</param>
    public static X509Certificate2 For(
        string host, bool expired = false, X509Certificate2? issuer = null, string? issuerAddress = null, bool rsa = false,
        string purpose = "1.3.6.1.5.5.7.3.1")
    {
        var names = new SubjectAlternativeNameBuilder();
        names.AddDnsName(host);
        using AsymmetricAlgorithm key = rsa ? RSA.Create(2048) : ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var usage = new X509EnhancedKeyUsageExtension([new Oid(purpose)], critical: false);
        return Make(host, key, [names.Build(), usage], issuer, issuerAddress, expired);
    }

    public static X509Certificate2 Authority(X509Certificate2? issuer = null, string? issuerAddress = null)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        X509Extension[] extensions = [X509BasicConstraintsExtension.CreateForCertificateAuthority()];
        return Make($"Authority {Guid.NewGuid()}", key, extensions, issuer, issuerAddress, expired: false);
    }

    private static X509Certificate2 Make(
        string name, AsymmetricAlgorithm key, X509Extension[] extensions, X509Certificate2? issuer, string? issuerAddress,
        bool expired)
    {
        var request = new CertificateRequest(new($"CN={name}"), new PublicKey(key), HashAlgorithmName.SHA256);
        Array.ForEach(extensions, request.CertificateExtensions.Add);
        if (issuerAddress is not null)
        {
            request.CertificateExtensions.Add(new X509AuthorityInformationAccessExtension(null, [issuerAddress]));
        }

        using var issuerKey = issuer?.GetECDsaPrivateKey();
        var signer = (issuerKey ?? key) is ECDsa curve
            ? X509SignatureGenerator.CreateForECDsa(curve)
            : X509SignatureGenerator.CreateForRSA((RSA)key, RSASignaturePadding.Pkcs1);
        using var signed = request.Create(
            issuer?.SubjectName ?? request.SubjectName, signer, Now.AddDays(-2), Now.AddDays(expired ? -1 : 1),
            RandomNumberGenerator.GetBytes(8));
        using var made = key is RSA rsa ? signed.CopyWithPrivateKey(rsa) : signed.CopyWithPrivateKey((ECDsa)key);

        // Windows serves TLS only from a key that was loaded, not from one made in memory.
        return X509CertificateLoader.LoadPkcs12(made.Export(X509ContentType.Pfx), password: null);
    }
}
