using System.Numerics;
using System.Runtime.Intrinsics;

namespace Seine.Similarity.Fingerprints;

/// <summary>
/// Broder's MinHash, "On the resemblance and containment of documents": two signatures agree in each place with a chance equal
/// to the Jaccard similarity of their sets. Sixteen bits of each minimum are kept, as in Li and König's b-bit minwise hashing.
/// </summary>
internal static class MinHash
{
    public const int Length = Kernel.MinHashes;

    public static void Sign(ReadOnlySpan<ulong> shingles, Span<ushort> signature, Kernel kernel)
    {
        Span<uint> least = stackalloc uint[Length];
        kernel.Minimize(shingles, least);
        for (var i = 0; i < Length; i++)
        {
            // The lowest bit is always set.
            signature[i] = (ushort)(least[i] >> 1);
        }
    }

    public static int Agreements(ReadOnlySpan<ushort> a, ReadOnlySpan<ushort> b)
    {
        var agreements = 0;
        for (var at = 0; at < Length; at += Vector128<ushort>.Count)
        {
            var equal = Vector128.Equals(Vector128.Create(a[at..]), Vector128.Create(b[at..]));
            agreements += BitOperations.PopCount(equal.ExtractMostSignificantBits());
        }

        return agreements;
    }
}
