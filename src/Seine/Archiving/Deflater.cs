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
internal sealed class Deflater
{
    private const int BlockSize = 1 << 16;
    private const int Window = 1 << 15;
    private const int HashBits = 13;
    private const int ShortestMatch = 4;
    private const int LongestMatch = 258;
    private const int EndOfBlock = 256;

    // Matching reads a vector at a time, and stops short of the end so that none reaches past it.
    private const int Margin = 32;

    private readonly int[] lastSeen = new int[1 << HashBits];
    private readonly Match[] matches = new Match[BlockSize / ShortestMatch + 1];
    private readonly HuffmanCode literals = new(286, 15);
    private readonly HuffmanCode distances = new(30, 15);
    private readonly HuffmanCode lengths = new(19, 7);

    private static ReadOnlySpan<byte> LengthOrder => [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];

    /// <summary>The room that the output needs. No symbol costs more than two bytes for each that it stands for.</summary>
    public static long Bound(int length) => 2L * length + (length / BlockSize + 1) * 320 + 16;

    /// <summary>Returns the number of bytes written.</summary>
    public int Compress(ReadOnlySpan<byte> input, Span<byte> output)
    {
        Array.Clear(lastSeen);
        var bits = new BitWriter(output);
        var start = 0;
        do
        {
            var end = Math.Min(input.Length, start + BlockSize);
            var found = FindMatches(input[..end], start);
            bits.Put(end == input.Length ? 0b101 : 0b100, 3);
            WriteCodes(ref bits);
            bits = WriteBlock(input[start..end], matches.AsSpan(0, found), bits);
            start = end;
        }
        while (start < input.Length);

        return bits.Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int FindMatches(ReadOnlySpan<byte> input, int at)
    {
        var (seen, counts, found) = (lastSeen, literals.Counts, 0);
        for (var literalsFrom = at; at < input.Length;)
        {
            var length = 0;
            var earlier = 0;
            if (at < input.Length - Margin)
            {
                ref var slot = ref seen[HashAt(input, at)];
                (earlier, slot) = (slot, at);
                length = (uint)(at - earlier - 1) < Window ? CommonLength(input, earlier, at) : 0;
            }

            if (length < ShortestMatch)
            {
                counts[input[at++]]++;
                continue;
            }

            matches[found++] = new Match(at - literalsFrom, (ushort)length, (ushort)(at - earlier - 1));
            counts[LengthSymbol(length, out _)]++;
            distances.Counts[DistanceSymbol(at - earlier - 1, out _)]++;
            seen[HashAt(input, at + 1)] = at + 1;
            literalsFrom = at += length;
            seen[HashAt(input, at - 1)] = at - 1;
        }

        counts[EndOfBlock]++;
        return found;
    }

    private void WriteCodes(ref BitWriter bits)
    {
        literals.Build();
        distances.Build();
        ReadOnlySpan<byte> all = [.. literals.Lengths, .. distances.Lengths];
        Span<(byte Symbol, byte Zeros)> runs = stackalloc (byte, byte)[all.Length];
        var count = 0;
        while (!all.IsEmpty)
        {
            var zeros = Math.Min(138, all.IndexOfAnyExcept((byte)0) is >= 0 and var next ? next : all.Length);
            runs[count] = (zeros >= 11 ? (byte)18 : zeros >= 3 ? (byte)17 : all[0], (byte)zeros);
            lengths.Counts[runs[count++].Symbol]++;
            all = all[(zeros >= 3 ? zeros : 1)..];
        }

        lengths.Build();
        bits.Put((286 - 257) | ((30 - 1) << 5) | ((19 - 4) << 10), 14);
        foreach (var symbol in LengthOrder)
        {
            bits.Put(lengths.Lengths[symbol], 3);
        }

        foreach (var (symbol, zeros) in runs[..count])
        {
            var (extra, extraBits) = symbol == 18 ? (zeros - 11, 7) : symbol == 17 ? (zeros - 3, 3) : (0, 0);
            bits.Put(lengths, symbol, extra, extraBits);
        }
    }

    // The writer is passed by value so that it can live in registers.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private BitWriter WriteBlock(ReadOnlySpan<byte> rest, ReadOnlySpan<Match> found, BitWriter writer)
    {
        var bits = writer;
        var (codes, sizes) = (literals.Codes, literals.Lengths);
        foreach (var (literalCount, length, distance) in found)
        {
            foreach (var literal in rest[..literalCount])
            {
                bits.Put(codes[literal], sizes[literal]);
            }

            bits.Put(literals, LengthSymbol(length, out var extraBits), length - 3, extraBits);
            bits.Put(distances, DistanceSymbol(distance, out extraBits), distance, extraBits);
            rest = rest[(literalCount + length)..];
        }

        foreach (var literal in rest)
        {
            bits.Put(codes[literal], sizes[literal]);
        }

        bits.Put(codes[EndOfBlock], sizes[EndOfBlock]);
        return bits;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int HashAt(ReadOnlySpan<byte> input, int at) =>
        (int)(((BinaryPrimitives.ReadUInt64LittleEndian(input[at..]) << 24) * 0x9E37_79B9_7F4A_7C15) >> (64 - HashBits));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int CommonLength(ReadOnlySpan<byte> input, int earlier, int at)
    {
        var (length, most) = (0, Math.Min(LongestMatch, input.Length - Margin - at));
        for (var step = 16; step == 16 && length < most; length += step)
        {
            var same = Vector128.Equals(Vector128.Create(input[(earlier + length)..]), Vector128.Create(input[(at + length)..]));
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

    private ref struct BitWriter(Span<byte> output)
    {
        private readonly Span<byte> output = output;
        private ulong pending;
        private int count;
        private int written;

        public readonly int Length => written + (count + 7) / 8;

        /// <summary>A symbol's code, and then the lowest bits of a number.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Put(HuffmanCode code, int symbol, int extra, int extraBits) =>
            Put(code.Codes[symbol] | ((extra & ((1 << extraBits) - 1)) << code.Lengths[symbol]), code.Lengths[symbol]
                + extraBits);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Put(int bits, int size)
        {
            pending |= (ulong)bits << count;
            count += size;
            BinaryPrimitives.WriteUInt64LittleEndian(output[written..], pending);
            written += count >> 3;
            pending >>= count & ~7;
            count &= 7;
        }
    }
}
