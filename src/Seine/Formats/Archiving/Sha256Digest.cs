using System.Security.Cryptography;
using Seine.Warc;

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

    /// <summary>As a WARC header spells it: the algorithm, then base32 with its padding.</summary>
    public static string Label(ReadOnlySpan<byte> digest) => $"sha256:{DigestLabel.Base32(digest)}====";
}
