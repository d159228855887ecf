namespace Seine.Archiving;

/// <summary>A canonical prefix code as deflate (RFC 1951) uses it, made afresh from each block's counts.</summary>
internal sealed class HuffmanCode(int symbols, int longest)
{
    private const int SymbolBits = 9;

    private readonly int[] leaves = new int[symbols];
    private readonly int[] weights = new int[2 * symbols];
    private readonly int[] depths = new int[2 * symbols];

    /// <summary>Each must be under 2^18.</summary>
    public int[] Counts { get; } = new int[symbols];

    public byte[] Lengths { get; } = new byte[symbols];

    /// <summary>Each code, reversed as it is written, above a byte that holds its length.</summary>
    public uint[] Codes { get; } = new uint[symbols];

    /// <summary>Makes the code, and clears the counts.</summary>
    public void Build()
    {
        // A code needs two symbols to be complete.
        (Counts[0], Counts[1]) = (Math.Max(Counts[0], 1), Math.Max(Counts[1], 1));
        var used = 0;
        for (var symbol = 0; symbol < Counts.Length; symbol++)
        {
            leaves[used] = (Counts[symbol] << SymbolBits) | symbol;
            used += Counts[symbol] > 0 ? 1 : 0;
        }

        SortLeaves(used);

        // Evening out the counts makes a tree that is too deep shallower.
        var flattening = 0;
        while (Grow(used, flattening) > longest)
        {
            flattening++;
        }

        Array.Clear(Counts);
        Array.Clear(Lengths);
        Span<int> next = stackalloc int[longest + 2];
        for (var leaf = 0; leaf < used; leaf++)
        {
            Lengths[leaves[leaf] & ((1 << SymbolBits) - 1)] = (byte)depths[leaf];
            next[depths[leaf] + 1]++;
        }

        for (var length = 1; length <= longest; length++)
        {
            next[length] = (next[length - 1] + next[length]) << 1;
        }

        for (var symbol = 0; symbol < Lengths.Length; symbol++)
        {
            int length = Lengths[symbol];
            Codes[symbol] = length == 0 ? 0 : (uint)((Reverse(next[length]++) >> (16 - length) << 8) | length);
        }
    }

    /// <summary>By count, six bits at a time. A sort that compares would spend its time on mispredicted branches.</summary>
    private void SortLeaves(int used)
    {
        Span<int> starts = stackalloc int[64];
        for (var shift = SymbolBits; shift < SymbolBits + 18; shift += 6)
        {
            var unsorted = weights.AsSpan(0, used);
            leaves.AsSpan(0, used).CopyTo(unsorted);
            starts.Clear();
            foreach (var leaf in unsorted)
            {
                starts[(leaf >> shift) & 63]++;
            }

            for (int digit = 0, start = 0; digit < starts.Length; digit++)
            {
                (starts[digit], start) = (start, start + starts[digit]);
            }

            foreach (var leaf in unsorted)
            {
                leaves[starts[(leaf >> shift) & 63]++] = leaf;
            }
        }
    }

    /// <summary>Huffman's algorithm on sorted leaves, where the inner nodes come out sorted too. Returns the depth.</summary>
    private int Grow(int used, int flattening)
    {
        for (var i = 0; i < used; i++)
        {
            weights[i] = Math.Max(1, leaves[i] >> (SymbolBits + flattening));
        }

        var (leaf, inner, root) = (0, used, 2 * used - 2);
        for (var parent = used; parent <= root; parent++)
        {
            weights[parent] = 0;
            for (var side = 0; side < 2; side++)
            {
                var child = leaf < used && (inner == parent || weights[leaf] <= weights[inner]) ? leaf++ : inner++;
                weights[parent] += weights[child];
                depths[child] = parent;
            }
        }

        // Each entry names its parent until it is given its depth.
        depths[root] = 0;
        for (var node = root - 1; node >= 0; node--)
        {
            depths[node] = depths[depths[node]] + 1;
        }

        return depths[0];
    }

    private static int Reverse(int bits)
    {
        bits = ((bits & 0x5555) << 1) | ((bits >> 1) & 0x5555);
        bits = ((bits & 0x3333) << 2) | ((bits >> 2) & 0x3333);
        bits = ((bits & 0x0F0F) << 4) | ((bits >> 4) & 0x0F0F);
        return ((bits & 0xFF) << 8) | (bits >> 8);
    }
}
