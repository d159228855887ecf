using System.Buffers;
using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Seine.Archiving;

/// <summary>
/// Deflate (RFC 1951) with greedy matching and a Huffman code for each block. It exists because every WARC record is a gzip
/// member of its own, and the library's compressor cannot be reused: setting one up costs as much as compressing a small page.
/// One thread uses it at a time.
/// </summary>
internal sealed unsafe class Deflater
{
    /// <summary>The room that one block needs. No symbol costs more than two bytes for each that it stands for.</summary>
    public const int LongestBlock = 2 * BlockSize + 2_048;

    private const int BlockSize = 1 << 16;
    private const int Window = 1 << 15;
    private const int HashBits = 13;
    private const int ShortestMatch = 6;
    private const int LongestMatch = 258;
    private const int EndOfBlock = 256;

    // Matching reads a vector at a time, and stops short of the end so that none reaches past it.
    private const int Margin = 40;

    // Positions are cut to 16 bits, and never cleared: a stale one is only a candidate that fails the comparison.
    private readonly ushort[] lastSeen = new ushort[1 << HashBits];
    private readonly Match[] matches = new Match[BlockSize / ShortestMatch + 1];

    // With 14 bits at most, four literals fit in one write.
    private readonly HuffmanCode literals = new(286, 14);
    private readonly HuffmanCode distances = new(30, 15);
    private readonly HuffmanCode lengths = new(19, 7);

    private static ReadOnlySpan<byte> LengthOrder => [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];

    /// <summary>Writes blocks that hold the input as it is.</summary>
    public static void Store(ReadOnlySpan<byte> input, IBufferWriter<byte> output, bool isLast)
    {
        do
        {
            var length = Math.Min(input.Length, ushort.MaxValue);
            var block = output.GetSpan(5 + input.Length);
            block[0] = isLast && length == input.Length ? (byte)1 : (byte)0;
            BinaryPrimitives.WriteInt32LittleEndian(block[1..], length | (~length << 16));
            input[..length].CopyTo(block[5..]);
            output.Advance(5 + length);
            input = input[length..];
        }
        while (!input.IsEmpty);
    }

    /// <summary>Writes whole bytes, so that unless these blocks are the last, any others may follow.</summary>
    public void Compress(ReadOnlySpan<byte> input, IBufferWriter<byte> output, bool isLast)
    {
        var (start, unfinished) = (0, (Bits: 0, Size: 0));
        do
        {
            var end = Math.Min(input.Length, start + BlockSize);
            var found = FindMatches(input[..end], start);
            var room = output.GetSpan(LongestBlock);
            var bits = new BitWriter(room);
            bits.Put(unfinished.Bits, unfinished.Size);
            bits.Put(isLast && end == input.Length ? 0b101 : 0b100, 3);
            WriteCodes(ref bits);
            bits = WriteBlock(input[start..end], matches.AsSpan(0, found), bits);
            if (end == input.Length)
            {
                // An empty stored block ends on a byte's edge.
                bits.Put(0, isLast ? 0 : 3);
                bits.Put(0, -bits.Unfinished.Size & 7);
                bits.Put(isLast ? 0 : ~0 << 16, isLast ? 0 : 32);
            }

            output.Advance(room.Length - bits.Room);
            (start, unfinished) = (end, bits.Unfinished);
        }
        while (start < input.Length);
    }

    /// <summary>Counts the block's symbols too.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int FindMatches(ReadOnlySpan<byte> input, nint at)
    {
        fixed (byte* bytes = input)
        fixed (ushort* seen = lastSeen)
        fixed (int* counts = literals.Counts, distanceCounts = distances.Counts)
        {
            var (found, literalsFrom, limit) = (0, at, (nint)input.Length - Margin);
            while (at < limit)
            {
                var next = Unsafe.ReadUnaligned<ulong>(bytes + at);
                var slot = seen + HashOf(next);
                nint back = ((at - *slot - 1) & (Window - 1)) + 1;
                *slot = (ushort)at;
                if (back > at || (next ^ Unsafe.ReadUnaligned<ulong>(bytes + at - back)) << (64 - 8 * ShortestMatch) != 0)
                {
                    counts[(byte)next]++;
                    at++;
                    continue;
                }

                var length = CommonLength(bytes + at - back, bytes + at, (int)Math.Min(LongestMatch, limit + ShortestMatch - at));
                matches[found++] = new Match((int)(at - literalsFrom), (ushort)length, (ushort)(back - 1));
                counts[LengthSymbol(length, out _)]++;
                distanceCounts[DistanceSymbol((int)back - 1, out _)]++;
                seen[HashOf(next >> 8)] = (ushort)(at + 1);
                literalsFrom = at += length;
                seen[HashOf(Unsafe.ReadUnaligned<ulong>(bytes + at - 1))] = (ushort)(at - 1);
            }

            for (; at < input.Length; at++)
            {
                counts[bytes[at]]++;
            }

            counts[EndOfBlock]++;
            return found;
        }
    }

    private void WriteCodes(ref BitWriter bits)
    {
        literals.Build();
        distances.Build();
        Span<byte> all = stackalloc byte[286 + 30];
        literals.Lengths.CopyTo(all);
        distances.Lengths.CopyTo(all[286..]);
        Span<byte> symbols = stackalloc byte[all.Length], zeros = stackalloc byte[all.Length];
        var count = 0;
        for (; !all.IsEmpty; count++)
        {
            var run = all[0] != 0 ? 0 : Math.Min(138, all.IndexOfAnyExcept((byte)0) is >= 0 and var next ? next : all.Length);
            (symbols[count], zeros[count]) = (run >= 11 ? (byte)18 : run >= 3 ? (byte)17 : all[0], (byte)run);
            lengths.Counts[symbols[count]]++;
            all = all[(run >= 3 ? run : 1)..];
        }

        lengths.Build();
        bits.Put((286 - 257) | ((30 - 1) << 5) | ((19 - 4) << 10), 14);
        foreach (var symbol in LengthOrder)
        {
            bits.Put(lengths.Lengths[symbol], 3);
        }

        for (var i = 0; i < count; i++)
        {
            var (extra, extraBits) = symbols[i] == 18 ? (zeros[i] - 11, 7) : symbols[i] == 17 ? (zeros[i] - 3, 3) : (0, 0);
            Add(ref bits, lengths.Codes[symbols[i]], extra, extraBits);
            bits.Flush();
        }
    }

    // The writer is passed by value so that it can live in registers.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private BitWriter WriteBlock(ReadOnlySpan<byte> block, ReadOnlySpan<Match> found, BitWriter writer)
    {
        var bits = writer;
        fixed (byte* first = block)
        fixed (uint* codes = literals.Codes, distanceCodes = distances.Codes)
        {
            var next = first;
            foreach (var (literalCount, length, distance) in found)
            {
                // Four at a time, with those past the run's end given no bits: most runs are short, and cost no branch.
                for (var (at, left) = (0, literalCount); left > 0; at += 4, left -= 4)
                {
                    Add(ref bits, codes[next[at]]);
                    Add(ref bits, codes[next[at + 1]] & (uint)((1 - left) >> 31));
                    Add(ref bits, codes[next[at + 2]] & (uint)((2 - left) >> 31));
                    Add(ref bits, codes[next[at + 3]] & (uint)((3 - left) >> 31));
                    bits.Flush();
                }

                Add(ref bits, codes[LengthSymbol(length, out var extraBits)], length - 3, extraBits);
                Add(ref bits, distanceCodes[DistanceSymbol(distance, out extraBits)], distance, extraBits);
                bits.Flush();
                next += literalCount + length;
            }

            foreach (var literal in block[(int)(next - first)..])
            {
                Add(ref bits, codes[literal]);
                bits.Flush();
            }

            Add(ref bits, codes[EndOfBlock]);
            bits.Flush();
        }

        return bits;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add(ref BitWriter bits, uint code) => bits.Add(code >> 8, (byte)code);

    /// <summary>A symbol's code, and then the lowest bits of a number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add(ref BitWriter bits, uint code, int extra, int extraBits) =>
        bits.Add((code >> 8) | ((uint)(extra & ((1 << extraBits) - 1)) << (byte)code), (byte)code + extraBits);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static nuint HashOf(ulong bytes) =>
        (nuint)(((bytes << (64 - 8 * ShortestMatch)) * 0x9E37_79B9_7F4A_7C15) >> (64 - HashBits));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int CommonLength(byte* earlier, byte* later, int most)
    {
        var length = 0;
        for (var step = 32; step == 32 && length < most; length += step)
        {
            var same = Vector256.Equals(Vector256.Load(earlier + length), Vector256.Load(later + length));
            step = BitOperations.TrailingZeroCount(~same.ExtractMostSignificantBits());
        }

        return Math.Min(length, most);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int LengthSymbol(int length, out int extraBits)
    {
        extraBits = length == LongestMatch ? 0 : BitOperations.Log2((uint)(length - 3) | 4) - 2;
        return length == LongestMatch ? 285 : 257 + 4 * extraBits + ((length - 3) >> extraBits);
    }

    /// <param name="distance">One less than the distance, as the format counts it.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int DistanceSymbol(int distance, out int extraBits)
    {
        extraBits = BitOperations.Log2((uint)distance | 2) - 1;
        return 2 * extraBits + (distance >> extraBits);
    }

    /// <summary>Some literals, and then a repeat of what came before.</summary>
    private readonly record struct Match(int Literals, ushort Length, ushort Distance);
}
