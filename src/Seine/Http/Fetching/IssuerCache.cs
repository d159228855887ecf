using System.Formats.Asn1;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using Seine.Storage;
using Seine.Urls;

namespace Seine.Fetching;

/// <summary>
/// Downloads and remembers the certificates at issuer addresses (RFC 5280, section 4.2.2.1). A server chooses those addresses, so
/// the requests go through the fetcher, with its guard and proxy, and carry no credential. Those who ask at once share one.
/// </summary>
internal sealed class IssuerCache(IFetcher fetcher, TimeProvider time)
{
    private const int MaxBytes = 64 << 10;
    private const int MaxCertificates = 8;
    private const int MaxRedirects = 3;

    private static readonly TimeSpan LongestDownload = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan AnswerLifetime = TimeSpan.FromHours(24);
    private static readonly TimeSpan DenialLifetime = TimeSpan.FromMinutes(1);

    private readonly RecentCache<(string, bool), (Task<Issuers> Answer, long AskedAt)> entries = new(256);

    /// <summary>As in browsers, plain HTTP only: an https address could lack an issuer in its turn.</summary>
    public static bool Takes(string address) => WebUrl.TryParse(address, null, out var url) && url.Scheme == "http";

    public Task<Issuers> FindAsync(string address, bool publicOnly)
    {
        lock (entries)
        {
            if (!entries.TryGet((address, publicOnly), out var entry)
                || !IsFresh(entry.Answer, time.GetElapsedTime(entry.AskedAt)))
            {
                entry = (Task.Run(() => DownloadAsync(WebUrl.Parse(address), publicOnly)), time.GetTimestamp());
                entries.Set((address, publicOnly), entry);
            }

            return entry.Answer;
        }
    }

    private static bool IsFresh(Task<Issuers> answer, TimeSpan age) => !answer.IsCompleted || answer.Result.Failure switch
    {
        null => age < AnswerLifetime,
        var failure => !failure.IsTransient && age < DenialLifetime,
    };

    /// <summary>Authorities serve one certificate in DER, several in PKCS #7, or either as PEM text.</summary>
    private static X509Certificate2[] Parse(ReadOnlyMemory<byte> bytes)
    {
        var text = Encoding.Latin1.GetString(bytes.Span).AsSpan();
        List<ReadOnlyMemory<byte>> blocks = [];
        for (; PemEncoding.TryFind(text, out var block); text = text[block.Location.End..])
        {
            blocks.Add(Convert.FromBase64String(text[block.Base64Data].ToString()));
        }

        return [.. blocks.DefaultIfEmpty(bytes).SelectMany(Unbundle).Take(MaxCertificates)
            .Select(encoded => X509CertificateLoader.LoadCertificate(encoded.Span))];
    }

    private static IEnumerable<ReadOnlyMemory<byte>> Unbundle(ReadOnlyMemory<byte> encoded)
    {
        var outer = new AsnReader(encoded, AsnEncodingRules.BER).ReadSequence();
        if (outer.PeekTag() != Asn1Tag.ObjectIdentifier)
        {
            yield return encoded;
            yield break;
        }

        // In SignedData (RFC 5652), the certificates are the field tagged 0.
        var tagged = new Asn1Tag(TagClass.ContextSpecific, 0, isConstructed: true);
        outer.ReadObjectIdentifier();
        var signed = outer.ReadSequence(tagged).ReadSequence();
        while (signed.PeekTag() != tagged)
        {
            signed.ReadEncodedValue();
        }

        for (var certificates = signed.ReadSequence(tagged); certificates.HasData;)
        {
            yield return certificates.ReadEncodedValue();
        }
    }

    private async Task<Issuers> DownloadAsync(WebUrl url, bool publicOnly)
    {
        using var limit = new CancellationTokenSource(LongestDownload, time);
        try
        {
            for (var redirects = 0; ; redirects++)
            {
                var request = new FetchRequest(url)
                {
                    IsThirdParty = true,
                    IsLast = true,
                    PublicOnly = publicOnly,
                    TruncateAt = MaxBytes,
                };
                var result = await fetcher.FetchAsync(request, limit.Token);
                using var response = result.Response;
                if (response is { Status: >= 300 and < 400, Location: { } location } && redirects < MaxRedirects
                    && WebUrl.TryParse(location, url, out var next) && Takes(next.Href))
                {
                    url = next;
                    continue;
                }

                return response switch
                {
                    null => new([], result.Failure),
                    { Status: 200 } => new(Parse(response.Body)),
                    { Status: var status } => new([], new(
                        status is 429 or >= 500 ? FailureKind.Connection : FailureKind.Certificate, $"status {status}")),
                };
            }
        }
        catch (OperationCanceledException)
        {
            return new([], new(FailureKind.Timeout, $"it took longer than {LongestDownload.Seconds}s"));
        }
        catch (Exception error) when (error is CryptographicException or AsnContentException)
        {
            return new([], new(FailureKind.Certificate, "its address holds no certificate"));
        }
    }
}

internal readonly record struct Issuers(X509Certificate2[] Certificates, FetchFailure? Failure = null);
