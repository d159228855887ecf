using System.Runtime.InteropServices;
using Seine.Similarity.Indexes;

namespace Seine.Duplicates;

/// <summary>
/// The band keys of up to 65,536 texts, sorted, in four bytes each. The upper half of a key picks a range from the directory
/// that opens the array. An entry holds the key's lower half, and the slot of its text.
/// </summary>
internal sealed class BandRun(uint[] packed)
{
    public const int MostTexts = 1 << 16;

    private const int Ranges = 1 << 16;

    public ReadOnlySpan<byte> Bytes => MemoryMarshal.AsBytes(packed.AsSpan());

    /// <param name="entries">Each is a key above a 16-bit slot. They are sorted in place.</param>
    public static BandRun Of(Span<ulong> entries)
    {
        entries.Sort();
        var packed = new uint[Ranges + 1 + entries.Length];
        for (var (range, i) = (0, 0); range <= Ranges; range++)
        {
            packed[range] = (uint)(Ranges + 1 + i);
            for (; i < entries.Length && (int)(entries[i] >> 32) == range; i++)
            {
                packed[Ranges + 1 + i] = (uint)entries[i];
            }
        }

        return new BandRun(packed);
    }

    /// <summary>Starts loading a key's entries, so that the cache misses of many runs overlap.</summary>
    public void Prefetch(uint key) => CpuCache.Prefetch(packed, (int)packed[key >> 16]);

    /// <summary>The entries under a key. The lower half of each is a slot.</summary>
    public ReadOnlySpan<uint> Find(uint key)
    {
        var range = packed.AsSpan((int)packed[key >> 16]..(int)packed[(key >> 16) + 1]);
        var (least, most) = (key << 16, (key << 16) | ushort.MaxValue);
        return range.IndexOfAnyInRange(least, most) is >= 0 and var first
            ? range[first..(range.LastIndexOfAnyInRange(least, most) + 1)]
            : [];
    }
}
