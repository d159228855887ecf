using System.Buffers;
using System.IO.Hashing;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Text;

namespace Seine.Similarity.Text;

/// <summary>
/// The words of a text, in NFKC and lower case, held in pooled buffers. A word is a run of letters, marks and digits.
/// In scripts written without spaces each character is a word.
/// </summary>
internal readonly ref struct Words : IDisposable
{
    private const int Block = 64;
    private const int ShortWord = 16;

    private readonly byte[] utf8;
    private readonly int[] edges;
    private readonly ulong[] hashes;

    public Words(ReadOnlySpan<char> text)
    {
        utf8 = Folding.Rent(text, Block + ShortWord, out var length);
        utf8.AsSpan(length, Block + ShortWord).Clear();
        edges = ArrayPool<int>.Shared.Rent(length + Block);
        Count = FindEdges(utf8, length, edges) / 2;
        hashes = ArrayPool<ulong>.Shared.Rent(Count);
        HashAll(utf8, edges, Hashes);
    }

    public int Count { get; }

    /// <summary>One hash a word, the same on every machine. The caller may overwrite them.</summary>
    public Span<ulong> Hashes => hashes.AsSpan(0, Count);

    // Sixteen bytes read from (16 - n) keep the first n bytes of a word.
    private static ReadOnlySpan<ulong> Keep => [ulong.MaxValue, ulong.MaxValue, 0, 0];

    /// <summary>A word in UTF-8. The caller may overwrite it.</summary>
    public Span<byte> this[int index] => utf8.AsSpan(edges[2 * index]..edges[(2 * index) + 1]);

    public static string[] Split(ReadOnlySpan<char> text)
    {
        using var words = new Words(text);
        var split = new string[words.Count];
        for (var i = 0; i < split.Length; i++)
        {
            split[i] = Encoding.UTF8.GetString(words[i]);
        }

        return split;
    }

    /// <summary>The hash that <see cref="Hashes"/> holds for this folded word.</summary>
    public static ulong Hash(ReadOnlySpan<byte> word)
    {
        if (word.Length > ShortWord)
        {
            return XxHash3.HashToUInt64(word);
        }

        Span<ulong> halves = [0, 0];
        word.CopyTo(MemoryMarshal.AsBytes(halves));
        return Hash(halves[0], halves[1]);
    }

    public void Dispose()
    {
        ArrayPool<byte>.Shared.Return(utf8);
        ArrayPool<int>.Shared.Return(edges);
        ArrayPool<ulong>.Shared.Return(hashes);
    }

    // Writes the start and the end of each word in turn. The zeros after the text end the last word.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int FindEdges(byte[] utf8, int length, int[] edges)
    {
        ref var bytes = ref MemoryMarshal.GetArrayDataReference(utf8);
        var (count, carry) = (0, 0UL);
        for (var at = 0; at <= length; at += Block)
        {
            ref var block = ref Unsafe.Add(ref bytes, at);
            var inWord = Lower(ref block, 0) | Lower(ref block, 16) | Lower(ref block, 32) | Lower(ref block, 48);
            var changes = inWord ^ ((inWord << 1) | carry);
            carry = inWord >> 63;
            ref var next = ref edges[count];
            count += BitOperations.PopCount(changes);

            // Writing past the last edge is cheaper than the branch that would prevent it.
            do
            {
                WriteFour(ref next, at, ref changes);
                WriteFour(ref Unsafe.Add(ref next, 4), at, ref changes);
                WriteFour(ref Unsafe.Add(ref next, 8), at, ref changes);
                WriteFour(ref Unsafe.Add(ref next, 12), at, ref changes);
                next = ref Unsafe.Add(ref next, 16);
            }
            while (changes != 0);
        }

        return count;
    }

    // Puts 16 bytes in lower case, and returns a bit for each that belongs to a word.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Lower(ref byte block, int offset)
    {
        var bytes = Vector128.LoadUnsafe(ref block, (nuint)offset);
        var caseBit = Vector128.Create((byte)0x20);
        var letters = Vector128.LessThan((bytes | caseBit) - Vector128.Create((byte)'a'), Vector128.Create((byte)26));
        var digits = Vector128.LessThan(bytes - Vector128.Create((byte)'0'), Vector128.Create((byte)10));
        (bytes | (letters & caseBit)).StoreUnsafe(ref block, (nuint)offset);
        return (ulong)(letters | digits | bytes).ExtractMostSignificantBits() << offset;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void WriteFour(ref int edges, int offset, ref ulong changes)
    {
        for (var i = 0; i < 4; i++)
        {
            Unsafe.Add(ref edges, i) = offset + BitOperations.TrailingZeroCount(changes);
            changes &= changes - 1;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void HashAll(byte[] utf8, int[] edges, Span<ulong> hashes)
    {
        ref var bytes = ref MemoryMarshal.GetArrayDataReference(utf8);
        ref var edge = ref MemoryMarshal.GetArrayDataReference(edges);
        ref var keep = ref Unsafe.As<ulong, byte>(ref Unsafe.AsRef(in Keep[2]));
        for (var i = 0; i < hashes.Length; i++, edge = ref Unsafe.Add(ref edge, 2))
        {
            var length = Unsafe.Add(ref edge, 1) - edge;
            ref var word = ref Unsafe.Add(ref bytes, edge);
            ref var mask = ref Unsafe.Subtract(ref keep, Math.Min(length, ShortWord));
            hashes[i] = length <= ShortWord
                ? Hash(Read(ref word, 0) & Read(ref mask, 0), Read(ref word, 8) & Read(ref mask, 8))
                : XxHash3.HashToUInt64(utf8.AsSpan(edge, length));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Read(ref byte bytes, int offset) => Unsafe.ReadUnaligned<ulong>(ref Unsafe.Add(ref bytes, offset));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Hash(ulong low, ulong high) =>
        Mixing.Scramble(low ^ BitOperations.RotateLeft(high * Mixing.Golden, 32));
}
