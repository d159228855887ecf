using System.Numerics;
using System.Runtime.InteropServices;

namespace Seine.Similarity.Indexes;

/// <summary>The masks that expand a key into every key within a few bits of it.</summary>
internal sealed class BitFlips
{
    // Ordered by the number of bits set, so the masks within any radius are a prefix.
    private readonly List<int> masks = [0];
    private readonly List<int> ends = [1];

    public BitFlips(int keyBits, int maxRadius)
    {
        for (int radius = 1, start = 0; radius <= maxRadius; start = ends[radius - 1], radius++)
        {
            foreach (var mask in masks[start..])
            {
                for (var bit = 32 - BitOperations.LeadingZeroCount((uint)mask); bit < keyBits; bit++)
                {
                    masks.Add(mask | (1 << bit));
                }
            }

            ends.Add(masks.Count);
        }
    }

    public ReadOnlySpan<int> Within(int radius) =>
        CollectionsMarshal.AsSpan(masks)[..ends[radius]];
}
