using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using System.Runtime.InteropServices;

namespace Seine.Similarity.Indexes;

/// <summary>
/// Finds every 64-bit code within a Hamming distance of a query, exactly. Searches may run at once; a change must run alone.
/// </summary>
/// <remarks>
/// After Liu, Shen and Torng, "Large Scale Hamming Distance Query Processing". A code is cut into m segments, and each
/// segment keys one table. Give the segments radii such that the sum of (radius + 1) is k + 1: a code within k bits is then
/// within its radius in some segment, so looking up every key that near the query's finds it.
/// </remarks>
public sealed class HammingIndex
{
    /// <summary>The greatest distance that an index can be built for.</summary>
    internal const int DistanceLimit = 10;

    // Past four tables the segments are too short to tell codes apart, and a wider expansion is cheaper.
    private const int MostTables = 4;

    // A bucket holds 2^3 to 2^4 codes: two or three cache lines.
    private const int BucketSizeBits = 3;
    private const int LeastKeyBits = 4;

    private readonly Buckets<Entry>[] tables;
    private readonly int segmentBits;
    private int keyBits;
    private BitFlips flips;

    /// <summary>Makes an empty index.</summary>
    /// <param name="maxDistance">
    /// The greatest distance that will be searched, from 0 to 10. An entry takes 12 bytes for 0 or 1, 24 for 2 or 3, 36 for
    /// 4 or 5, and 48 above that.
    /// </param>
    public HammingIndex(int maxDistance)
        : this(maxDistance, [])
    {
    }

    /// <summary>Makes an index of many codes, faster than adding them one by one. Each code's id is its position.</summary>
    public HammingIndex(int maxDistance, IReadOnlyList<ulong> codes)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(maxDistance);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(maxDistance, DistanceLimit);
        ArgumentNullException.ThrowIfNull(codes);
        MaxDistance = maxDistance;
        Count = codes.Count;
        tables = new Buckets<Entry>[Math.Min((maxDistance / 2) + 1, MostTables)];
        segmentBits = 64 / tables.Length;
        Build(id => new Entry(codes[id], id));
    }

    /// <summary>The greatest distance that can be searched.</summary>
    public int MaxDistance { get; }

    /// <summary>The number of entries.</summary>
    public int Count { get; private set; }

    private int BestKeyBits => Math.Clamp(BitOperations.Log2((uint)Count) - BucketSizeBits, LeastKeyBits, segmentBits);

    /// <summary>Adds an entry. Entries may share a code or an id.</summary>
    public void Add(int id, ulong code)
    {
        for (var table = 0; table < tables.Length; table++)
        {
            tables[table].Add(Key(code, table), new Entry(code, id));
        }

        Count++;
        if (BestKeyBits > keyBits)
        {
            var entries = tables[0].ToArray();
            Array.Clear(tables);
            Build(i => entries[i]);
        }
    }

    /// <summary>Removes one entry with this id and code, and returns whether there was one.</summary>
    public bool Remove(int id, ulong code)
    {
        for (var table = 0; table < tables.Length; table++)
        {
            if (!tables[table].Remove(Key(code, table), new Entry(code, id)))
            {
                return false;
            }
        }

        Count--;
        return true;
    }

    /// <summary>The entries within <see cref="MaxDistance"/> bits of a code, in no set order.</summary>
    public IReadOnlyList<Neighbor> Search(ulong code) => Search(code, MaxDistance);

    /// <summary>The entries within <paramref name="distance"/> bits of a code, in no set order.</summary>
    public IReadOnlyList<Neighbor> Search(ulong code, int distance)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(distance);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(distance, MaxDistance);
        var found = new List<Neighbor>();
        Span<Probe> probes = stackalloc Probe[tables.Length * flips.Within(Radius(0, distance)).Length];
        probes = probes[..Expand(code, distance, probes)];

        // Nearly all the time goes on cache misses. Each pass starts the loads that the next one waits for.
        foreach (var (table, key) in probes)
        {
            tables[table].Locate(key);
        }

        foreach (var (table, key) in probes)
        {
            tables[table].Prefetch(key);
        }

        foreach (var (table, key) in probes)
        {
            foreach (ref readonly var entry in tables[table][key])
            {
                var difference = entry.Code ^ code;
                if (BitOperations.PopCount(difference) <= distance && FirstTableToFind(difference, distance) == table)
                {
                    found.Add(new Neighbor(entry.Id, BitOperations.PopCount(difference)));
                }
            }
        }

        return found;
    }

    private int Expand(ulong code, int distance, Span<Probe> probes)
    {
        var count = 0;
        for (var table = 0; table < Math.Min(tables.Length, distance + 1); table++)
        {
            var key = Key(code, table);
            foreach (var flip in flips.Within(Radius(table, distance)))
            {
                probes[count++] = new Probe(table, key ^ flip);
            }
        }

        return count;
    }

    [MemberNotNull(nameof(flips))]
    private void Build(Func<int, Entry> entryAt)
    {
        keyBits = BestKeyBits;
        flips = new BitFlips(keyBits, Radius(0, MaxDistance));
        for (var table = 0; table < tables.Length; table++)
        {
            tables[table] = new Buckets<Entry>(keyBits, Count, i => Key(entryAt(i).Code, table), entryAt);
        }
    }

    private int Radius(int table, int distance) => (distance - table) / tables.Length;

    private ulong Segment(ulong code, int table) => (code >> (table * segmentBits)) & (ulong.MaxValue >> (64 - segmentBits));

    // Folding by exclusive or never adds to a distance, and unlike a prefix it spreads codes whose high bits all agree.
    private int Key(ulong code, int table)
    {
        var key = 0UL;
        for (var rest = Segment(code, table); rest != 0; rest >>= keyBits)
        {
            key ^= rest;
        }

        return (int)key & ((1 << keyBits) - 1);
    }

    // Several tables may reach a code, and only the first of them reports it.
    private int FirstTableToFind(ulong difference, int distance)
    {
        var table = 0;
        while (BitOperations.PopCount(Segment(difference, table)) > Radius(table, distance))
        {
            table++;
        }

        return table;
    }

    private readonly record struct Probe(int Table, int Key);

    [StructLayout(LayoutKind.Sequential, Pack = 4)]
    private readonly record struct Entry(ulong Code, int Id);
}
