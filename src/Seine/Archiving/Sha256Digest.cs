using System.Security.Cryptography;

namespace Seine.Archiving;

internal static class Sha256Digest
{
    // Setting up a hash costs as much as hashing a few kilobytes, so each thread keeps one.
    [ThreadStatic]
    private static IncrementalHash? hash;

    public static byte[] OfNothing { get; } = Of([]);

    public static byte[] Of(ReadOnlySpan<byte> first, ReadOnlySpan<byte> second = default)
    {
        hash ??= IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        hash.AppendData(first);
        hash.AppendData(second);
        return hash.GetHashAndReset();
    }

    /// <summary>As a WARC header spells it: the algorithm, then base32.</summary>
    public static string Label(ReadOnlySpan<byte> digest)
    {
        Span<char> letters = stackalloc char[(digest.Length + 4) / 5 * 8];
        letters.Fill('=');
        for (var bit = 0; bit < digest.Length * 8; bit += 5)
        {
            var pair = (digest[bit / 8] << 8) | (bit / 8 + 1 < digest.Length ? digest[bit / 8 + 1] : 0);
            letters[bit / 5] = "ABCDEFGHIJKLMNOPQRSTUVWXYZ234567"[(pair >> (11 - bit % 8)) & 31];
        }

        return string.Concat("sha256:", letters);
    }
}
