using System.Buffers.Binary;
using System.Runtime.CompilerServices;

namespace Seine.Archiving;

/// <summary>Packs bits from the lowest up, as deflate does. The output needs eight bytes to spare.</summary>
internal ref struct BitWriter(Span<byte> output)
{
    private Span<byte> rest = output;
    private ulong pending;
    private int count;

    /// <summary>What is left of the output, the unfinished byte included.</summary>
    public readonly int Room => rest.Length;

    /// <summary>The bits of the unfinished byte.</summary>
    public readonly (int Bits, int Size) Unfinished => ((int)pending, count);

    /// <summary>At most 56 bits may be added before the next <see cref="Flush"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(ulong bits, int size)
    {
        pending |= bits << count;
        count += size;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Flush()
    {
        BinaryPrimitives.WriteUInt64LittleEndian(rest, pending);
        rest = rest[(count >>> 3)..];
        pending >>= count & ~7;
        count &= 7;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Put(int bits, int size)
    {
        Add((uint)bits, size);
        Flush();
    }
}
