using System.Buffers.Binary;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using Seine.Similarity.Matching;

namespace Seine.Similarity.Methods;

/// <summary>Texts that are equal character for character, going by SHA-256.</summary>
public sealed record ExactMethod : DuplicateMethod
{
    /// <summary>Also compares the contents of two with one digest. The default is to trust the digest.</summary>
    public bool CompareBytes { get; init; }

    private protected override FormattableString Description => $"exact";

    internal override Matcher Start(Corpus corpus, int held) => new DigestMatcher(corpus, Digest, CompareBytes);

    private static UInt128? Digest(string text) =>
        BinaryPrimitives.ReadUInt128BigEndian(SHA256.HashData(MemoryMarshal.AsBytes(text.AsSpan())));
}
