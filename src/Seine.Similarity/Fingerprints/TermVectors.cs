using System.Buffers;
using Seine.Similarity.Text;

namespace Seine.Similarity.Fingerprints;

internal readonly record struct Term(ulong Hash, double Weight);

/// <summary>A text as weighted words, sorted by hash: what SimHash signs and the cosine check compares.</summary>
internal static class TermVectors
{
    private const int WeightBits = 10;

    /// <summary>Counts the words of a text, stop words aside.</summary>
    public static Term[] Count(ReadOnlySpan<char> text, WordHash wordHash)
    {
        using var words = new Words(text);
        var hashes = StopWords.Drop(words, wordHash == WordHash.Sdbm ? (word, _) => SimHash.Sdbm(word) : (_, hash) => hash);
        var count = hashes.Length;
        HashSets.Sort(hashes);
        var terms = new List<Term>(count);
        for (int start = 0, end = 1; end <= count; end++)
        {
            if (end == count || hashes[end] != hashes[start])
            {
                terms.Add(new Term(hashes[start], end - start));
                start = end;
            }
        }

        return [.. terms];
    }

    /// <summary>Rounded to 12 places, so that texts in the same proportions come to exactly 1.</summary>
    public static double Cosine(ReadOnlySpan<Term> a, ReadOnlySpan<Term> b)
    {
        var (product, i, j) = (0.0, 0, 0);
        while (i < a.Length && j < b.Length)
        {
            var (x, y) = (a[i], b[j]);
            product += x.Hash == y.Hash ? x.Weight * y.Weight : 0;
            i += x.Hash <= y.Hash ? 1 : 0;
            j += y.Hash <= x.Hash ? 1 : 0;
        }

        return product == 0 ? 0 : Math.Round(product / Math.Sqrt(SquaredLength(a) * SquaredLength(b)), 12);
    }

    /// <summary>The weighted SimHash. Weights are made whole, and each binary digit of them is a plain count of bits.</summary>
    public static void Sign(Term[] terms, Span<ulong> signature)
    {
        var scale = terms.Length == 0 ? 0 : ((1 << WeightBits) - 1) / terms.Max(term => term.Weight);
        var hashes = ArrayPool<ulong>.Shared.Rent(terms.Length * WeightBits);
        Span<int> ends = stackalloc int[WeightBits + 1];
        var (count, total) = (0, 0L);
        for (var digit = 0; digit < WeightBits; digit++)
        {
            foreach (var term in terms)
            {
                hashes[count] = term.Hash;
                count += ((int)((term.Weight * scale) + 0.5) >> digit) & 1;
            }

            ends[digit + 1] = count;
            total += (long)(count - ends[digit]) << digit;
        }

        Span<int> counts = stackalloc int[64];
        Span<long> sums = stackalloc long[64];
        for (var part = 0; part < signature.Length; part++)
        {
            SimHash.Rehash(hashes.AsSpan(0, count), part);
            sums.Clear();
            for (var digit = 0; digit < WeightBits; digit++)
            {
                counts.Clear();
                Kernel.Fastest.CountBits(hashes.AsSpan(ends[digit]..ends[digit + 1]), counts);
                for (var bit = 0; bit < 64; bit++)
                {
                    sums[bit] += (long)counts[bit] << digit;
                }
            }

            signature[part] = SimHash.Majority<long>(sums, total);
        }

        ArrayPool<ulong>.Shared.Return(hashes);
    }

    private static double SquaredLength(ReadOnlySpan<Term> terms)
    {
        var sum = 0.0;
        foreach (var term in terms)
        {
            sum += term.Weight * term.Weight;
        }

        return sum;
    }
}
