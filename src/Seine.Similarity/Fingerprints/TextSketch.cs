using System.Buffers.Binary;
using System.Runtime.InteropServices;

namespace Seine.Similarity.Fingerprints;

/// <summary>The fingerprints of one text, made by a <see cref="Sketcher"/>.</summary>
public sealed class TextSketch
{
    // The stored form: version, shingle width, two spare bytes, then these, little-endian.
    internal const int WordCountAt = 4;
    internal const int SimHashAt = 8;
    internal const int MinHashAt = 16;
    internal const int Size = MinHashAt + (Fingerprints.MinHash.Length * sizeof(ushort));

    private readonly byte[] bytes;
    private readonly Sketcher sketcher;
    private readonly Func<string>? loadText;
    private ulong[]? bandKeys;

    internal TextSketch(byte[] bytes, Sketcher sketcher, Func<string>? loadText) =>
        (this.bytes, this.sketcher, this.loadText) = (bytes, sketcher, loadText);

    /// <summary>The 272 bytes to store, for <see cref="Sketcher.Restore"/>.</summary>
    public ReadOnlySpan<byte> Bytes => bytes;

    /// <summary>The number of words in the text.</summary>
    public int WordCount => BinaryPrimitives.ReadInt32LittleEndian(bytes.AsSpan(WordCountAt));

    /// <summary>A text with no words is no one's near-duplicate.</summary>
    public bool IsEmpty => WordCount == 0;

    /// <summary>The 64-bit SimHash of the words.</summary>
    public ulong SimHash => BinaryPrimitives.ReadUInt64LittleEndian(bytes.AsSpan(SimHashAt));

    /// <summary>The 128 values of the shingles' MinHash signature.</summary>
    public ReadOnlySpan<ushort> MinHash => MemoryMarshal.Cast<byte, ushort>(bytes.AsSpan(MinHashAt));

    /// <summary>The keys to index the text under: near-duplicates all but surely share one. An empty text has none.</summary>
    public ReadOnlySpan<ulong> BandKeys => IsEmpty ? [] : bandKeys ??= MakeBandKeys();

    /// <summary>The set for the exact check, made when first asked for.</summary>
    /// <exception cref="InvalidOperationException">The sketch was restored with no way to load its text.</exception>
    public ShingleSet Shingles => field ??= new ShingleSet(LoadText(), sketcher.ShingleWords);

    /// <summary>The Jaccard similarity going by the signatures alone. Its standard error is at most 0.045.</summary>
    public double EstimateSimilarity(TextSketch other)
    {
        ArgumentNullException.ThrowIfNull(other);
        return IsEmpty || other.IsEmpty ? 0 : (double)Fingerprints.MinHash.Agreements(MinHash, other.MinHash) / MinHash.Length;
    }

    internal string LoadText() =>
        loadText?.Invoke() ?? throw new InvalidOperationException("This sketch was restored without its text.");

    private ulong[] MakeBandKeys()
    {
        var keys = new ulong[sketcher.Bands.Count];
        sketcher.Bands.WriteKeys(MinHash, keys);
        return keys;
    }
}
