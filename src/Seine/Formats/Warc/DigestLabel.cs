using System.Security.Cryptography;

namespace Seine.Warc;

/// <summary>Digests as WARC writes them: an algorithm, a colon and a value.</summary>
internal static class DigestLabel
{
    /// <summary>
    /// Whether a digest in base32, hex or base64 is wrong for these bytes. One of an unknown algorithm never is.
    /// </summary>
    public static bool Contradicts(string label, ReadOnlySpan<byte> bytes)
    {
        var colon = label.IndexOf(':');
        var algorithm = label[..Math.Max(colon, 0)].Replace("-", "").ToUpperInvariant();
        if (algorithm is not ("MD5" or "SHA1" or "SHA256" or "SHA384" or "SHA512"))
        {
            return false;
        }

        var value = label.AsSpan(colon + 1).Trim();
        var hash = CryptographicOperations.HashData(new HashAlgorithmName(algorithm), bytes);
        return !value.TrimEnd('=').Equals(Base32(hash), StringComparison.OrdinalIgnoreCase)
            && !value.Equals(Convert.ToHexString(hash), StringComparison.OrdinalIgnoreCase)
            && !value.SequenceEqual(Convert.ToBase64String(hash));
    }

    /// <summary>RFC 4648 base32, without padding.</summary>
    public static string Base32(ReadOnlySpan<byte> bytes)
    {
        Span<char> text = stackalloc char[((bytes.Length * 8) + 4) / 5];
        for (var i = 0; i < text.Length; i++)
        {
            var (index, bit) = Math.DivRem(i * 5, 8);
            var pair = (bytes[index] << 8) | (index + 1 < bytes.Length ? bytes[index + 1] : 0);
            text[i] = "ABCDEFGHIJKLMNOPQRSTUVWXYZ234567"[(pair >> (11 - bit)) & 31];
        }

        return text.ToString();
    }
}
