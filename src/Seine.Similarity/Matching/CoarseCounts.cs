using System.Numerics;
using Seine.Similarity.Text;

namespace Seine.Similarity.Matching;

/// <summary>
/// Coarse counting, as in Shivakumar and Garcia-Molina, "Finding near-replicas of documents on the web": features share
/// a bounded array of counters. A count is rough, but a count of one proves that a feature is in one text alone.
/// </summary>
internal sealed class CoarseCounts
{
    private const int Exact = 16;

    private readonly byte[] counters;

    public CoarseCounts(Corpus corpus, Func<int, ulong[]> featuresOf)
    {
        var step = Math.Max(1, corpus.Count / 256);
        var expected = Enumerable.Range(0, corpus.Count / step).Sum(i => (long)featuresOf(i * step).Length) * step;
        counters = new byte[BitOperations.RoundUpToPowerOf2((uint)Math.Clamp(4 * expected, 1 << 16, 1 << 28))];
        var draws = 0UL;
        foreach (var features in corpus.Map("Counting", featuresOf))
        {
            foreach (var feature in features)
            {
                // Past the exact range a counter grows with the logarithm, as Morris's does, so a byte holds any count.
                ref var counter = ref counters[Place(feature)];
                if (counter < Exact || BitOperations.TrailingZeroCount(Mixing.Scramble(++draws)) >= (counter - Exact) / 4)
                {
                    counter = (byte)Math.Min(counter + 1, byte.MaxValue);
                }
            }
        }
    }

    public byte this[ulong feature] => counters[Place(feature)];

    private int Place(ulong feature) => (int)(feature >> 1) & (counters.Length - 1);
}
