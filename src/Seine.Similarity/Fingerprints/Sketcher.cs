using System.Buffers.Binary;
using System.Runtime.InteropServices;
using Seine.Similarity.Text;

namespace Seine.Similarity.Fingerprints;

/// <summary>Makes the sketches by which near-duplicates are found. It is safe to share between threads.</summary>
public sealed class Sketcher
{
    /// <summary>The version of the scheme. Sketches of one version are the same on every machine and in every run.</summary>
    internal const byte Version = 1;

    /// <summary>The Jaccard similarity from which texts are near-duplicates, unless another is given.</summary>
    public const double DefaultThreshold = 0.8;

    private readonly int leastAgreements;

    /// <param name="threshold">The least Jaccard similarity of near-duplicates: above 0, and at most 1.</param>
    /// <param name="shingleWords">Words in a shingle, from 1 to 255.</param>
    public Sketcher(double threshold = DefaultThreshold, int shingleWords = Shingles.DefaultWidth)
    {
        (Threshold, ShingleWords) = (CheckThreshold(threshold), CheckShingleWords(shingleWords));
        Bands = Bands.For(threshold, MinHash.Length);
        leastAgreements = Bands.LeastAgreements(threshold, MinHash.Length);
    }

    /// <summary>The least Jaccard similarity of near-duplicates.</summary>
    public double Threshold { get; }

    /// <summary>The number of words in a shingle.</summary>
    public int ShingleWords { get; }

    internal Bands Bands { get; }

    /// <summary>Reads a text once, for all its fingerprints.</summary>
    public TextSketch Sketch(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        using var words = new Words(text);
        return Sketch(words, () => text);
    }

    /// <param name="words">Those of the text. Their hashes are overwritten.</param>
    internal TextSketch Sketch(Words words, Func<string> loadText)
    {
        var bytes = new byte[TextSketch.Size];
        (bytes[0], bytes[1]) = (Version, (byte)ShingleWords);
        BinaryPrimitives.WriteInt32LittleEndian(bytes.AsSpan(TextSketch.WordCountAt), words.Count);
        BinaryPrimitives.WriteUInt64LittleEndian(bytes.AsSpan(TextSketch.SimHashAt), SimHash.Vote(words.Hashes, Kernel.Fastest));
        var signature = MemoryMarshal.Cast<byte, ushort>(bytes.AsSpan(TextSketch.MinHashAt));
        MinHash.Sign(Shingles.Replace(words.Hashes, ShingleWords), signature, Kernel.Fastest);
        return new TextSketch(bytes, this, loadText);
    }

    /// <summary>Takes back stored <see cref="TextSketch.Bytes"/>, which may have been made at another threshold.</summary>
    /// <param name="loadText">Called at most once, if the sketch's <see cref="TextSketch.Shingles"/> are asked for.</param>
    /// <exception cref="InvalidDataException">The bytes are no sketch of this version and shingle width.</exception>
    public TextSketch Restore(ReadOnlySpan<byte> bytes, Func<string>? loadText = null) =>
        bytes.Length == TextSketch.Size && bytes[0] == Version && bytes[1] == ShingleWords
            ? new TextSketch(bytes.ToArray(), this, loadText)
            : throw new InvalidDataException(
                $"This is no version {Version} sketch of {ShingleWords}-word shingles. Sketch the text again.");

    /// <summary>Whether two texts are worth the exact check, going by their sketches alone.</summary>
    public bool MayResemble(TextSketch a, TextSketch b)
    {
        ArgumentNullException.ThrowIfNull(a);
        ArgumentNullException.ThrowIfNull(b);
        return !a.IsEmpty && !b.IsEmpty && MayResemble(a.MinHash, b.MinHash);
    }

    /// <summary>The exact Jaccard similarity of two near-duplicates, or null if they are not.</summary>
    public double? Resemblance(TextSketch a, TextSketch b) =>
        MayResemble(a, b) && a.Shingles.Jaccard(b.Shingles) is var similarity && similarity >= Threshold ? similarity : null;

    internal bool MayResemble(ReadOnlySpan<ushort> a, ReadOnlySpan<ushort> b) => MinHash.Agreements(a, b) >= leastAgreements;

    internal static int CheckShingleWords(int shingleWords) => shingleWords is >= 1 and <= byte.MaxValue
        ? shingleWords
        : throw new ArgumentOutOfRangeException(nameof(shingleWords), shingleWords, "A shingle has from 1 to 255 words.");

    internal static double CheckThreshold(double threshold) => threshold is > 0 and <= 1
        ? threshold
        : throw new ArgumentOutOfRangeException(nameof(threshold), threshold, "A threshold is above 0 and at most 1.");
}
