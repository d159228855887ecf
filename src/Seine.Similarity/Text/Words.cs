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
    private const int LongText = 1 << 16;

    private readonly byte[] utf8;
    private readonly int[] edges;
    private readonly ulong[] hashes;

    /// <param name="scalar">Takes the reference path, which uses no vector code of ours.</param>
    public Words(ReadOnlySpan<char> text, bool scalar = false)
        : this(Folding.Rent(text, Block + ShortWord, out var length), length, scalar)
    {
    }

    /// <param name="text">In UTF-8.</param>
    public Words(ReadOnlySpan<byte> text)
        : this(Folding.Rent(text, Block + ShortWord, out var length), length, scalar: false)
    {
    }

    private Words(byte[] folded, int length, bool scalar)
    {
        utf8 = folded;
        utf8.AsSpan(length, Block + ShortWord).Clear();

        // A long text is first given room for words of ordinary length, a third of what it might need.
        var plainly = scalar || !Vector128.IsHardwareAccelerated;
        edges = ArrayPool<int>.Shared.Rent((plainly || length < LongText ? length : length / 3) + 2 * Block);
        Count = (plainly ? FindEdgesPlainly(utf8.AsSpan(0, length + 1), edges) : FindEdges(utf8, length, ref edges)) / 2;
        hashes = ArrayPool<ulong>.Shared.Rent(Count);
        for (var i = 0; (i = HashShortWords(utf8, edges, Hashes, i)) < Count; i++)
        {
            hashes[i] = Hash(this[i]);
        }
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
    private static int FindEdgesPlainly(Span<byte> utf8, int[] edges)
    {
        var count = 0;
        for (var at = 0; at < utf8.Length; at++)
        {
            var unit = (char)utf8[at];
            utf8[at] |= (byte)(char.IsAsciiLetter(unit) ? 0x20 : 0);
            edges[count] = at;
            count += (count & 1) ^ (char.IsAsciiLetter(unit) | char.IsAsciiDigit(unit) | !char.IsAscii(unit) ? 1 : 0);
        }

        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int FindEdges(byte[] utf8, int length, ref int[] edges)
    {
        ref var bytes = ref MemoryMarshal.GetArrayDataReference(utf8);
        var (count, carry) = (0, 0UL);
        for (var at = 0; at <= length; at += Block)
        {
            if (edges.Length - count < Block)
            {
                PooledArray.Grow(ref edges, count, length + 2 * Block);
            }

            ref var block = ref Unsafe.Add(ref bytes, at);
            var inWord = Lower(ref block, 0) | Lower(ref block, 16) | Lower(ref block, 32) | Lower(ref block, 48);
            var changes = inWord ^ ((inWord << 1) | carry);
            carry = inWord >> 63;
            ref var next = ref edges[count];
            count += BitOperations.PopCount(changes);

            // Writing past the last edge is cheaper than the branch that would prevent it. Most blocks have at most 24.
            WriteEight(ref next, at, ref changes);
            WriteEight(ref Unsafe.Add(ref next, 8), at, ref changes);
            WriteEight(ref Unsafe.Add(ref next, 16), at, ref changes);
            for (var more = 24; changes != 0; more += 8)
            {
                WriteEight(ref Unsafe.Add(ref next, more), at, ref changes);
            }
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
    private static void WriteEight(ref int edges, int offset, ref ulong changes)
    {
        for (var i = 0; i < 8; i += 2)
        {
            Unsafe.Add(ref edges, i) = offset + BitOperations.TrailingZeroCount(changes);
            changes &= changes - 1;
            Unsafe.Add(ref edges, i + 1) = offset + BitOperations.TrailingZeroCount(changes);
            changes &= changes - 1;
        }
    }

    // Stops at the first long word, and returns its number. With no call in it, the loop stays in registers.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int HashShortWords(byte[] utf8, int[] edges, Span<ulong> hashes, int first)
    {
        ref var bytes = ref MemoryMarshal.GetArrayDataReference(utf8);
        ref var edge = ref edges[2 * first];
        ref var keep = ref Unsafe.As<ulong, byte>(ref Unsafe.AsRef(in Keep[2]));
        var rest = hashes[first..];
        for (var i = 0; i < rest.Length; i++, edge = ref Unsafe.Add(ref edge, 2))
        {
            var (start, length) = ((uint)edge, (uint)(Unsafe.Add(ref edge, 1) - edge));
            if (length > ShortWord)
            {
                return first + i;
            }

            ref var word = ref Unsafe.Add(ref bytes, start);
            ref var mask = ref Unsafe.Subtract(ref keep, length);
            rest[i] = Hash(Read(ref word, 0) & Read(ref mask, 0), Read(ref word, 8) & Read(ref mask, 8));
        }

        return hashes.Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Read(ref byte bytes, int offset) => Unsafe.ReadUnaligned<ulong>(ref Unsafe.Add(ref bytes, offset));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Hash(ulong low, ulong high) =>
        Mixing.Scramble(low ^ BitOperations.RotateLeft(high * Mixing.Golden, 32));
}
