using System.IO.Hashing;
using System.Runtime.InteropServices;

namespace Seine.Similarity.Fingerprints;

/// <summary>
/// Cuts a signature into bands. Two texts are candidates if they agree on all of one band. When each place agrees with chance p,
/// that happens with chance 1 - (1 - p^Rows)^Count.
/// </summary>
internal readonly record struct Bands(int Count, int Rows)
{
    private const double RecallAtThreshold = 0.995;

    /// <summary>The longest bands, and so the fewest false candidates, that still find a pair on the threshold.</summary>
    public static Bands For(double agreement, int places, int mostRows = int.MaxValue)
    {
        var rows = Math.Min(places, mostRows);
        while (rows > 1 && new Bands(places / rows, rows).Recall(agreement) < RecallAtThreshold)
        {
            rows--;
        }

        return new Bands(places / rows, rows);
    }

    /// <summary>Agreements are binomial. A pair on the threshold has fewer than this about once in 10,000.</summary>
    public static int LeastAgreements(double agreement, int places) =>
        (int)((places * agreement) - (4 * Math.Sqrt(places * agreement * (1 - agreement))));

    public bool AnyAgrees(ReadOnlySpan<ushort> a, ReadOnlySpan<ushort> b)
    {
        for (var at = 0; at < Count * Rows; at += Rows)
        {
            if (a.Slice(at, Rows).SequenceEqual(b.Slice(at, Rows)))
            {
                return true;
            }
        }

        return false;
    }

    public double Recall(double agreement) => 1 - Math.Pow(1 - Math.Pow(agreement, Rows), Count);

    /// <summary>One key a band. Each depends on its band's number, so one table can hold them all.</summary>
    public void WriteKeys(ReadOnlySpan<ushort> signature, Span<ulong> keys)
    {
        for (var band = 0; band < Count; band++)
        {
            keys[band] = XxHash3.HashToUInt64(MemoryMarshal.AsBytes(signature.Slice(band * Rows, Rows)), seed: band);
        }
    }
}
