using System.Runtime.InteropServices;

namespace Seine.Freshness;

/// <summary>
/// What is known of how often a page changes. Changes are taken to come at random, at a rate λ. Each candidate for the mean
/// lifetime 1/λ, from a second to thirty years, has the logarithm of the chance that it gives to what was seen.
/// </summary>
internal sealed class ChangeRate
{
    public const int Steps = 40;
    public const double Growth = 1.7;

    /// <summary>Each visit fades the earlier ones by this much, so that a page that changes its habits is followed.</summary>
    private const float Memory = 0.995f;
    private const float LeastLikely = -40;

    private readonly float[] evidence = new float[Steps];

    /// <param name="stored">What <see cref="Bytes"/> gave, or nothing.</param>
    public ChangeRate(ReadOnlySpan<byte> stored = default) => MemoryMarshal.Cast<byte, float>(stored).CopyTo(evidence);

    /// <summary>The candidates, in seconds.</summary>
    public static double[] Lifetimes { get; } = [.. Enumerable.Range(0, Steps).Select(step => Math.Pow(Growth, step))];

    /// <summary>What to expect of a page of which nothing is known: a month, give or take a great deal.</summary>
    public static double[] Unknown { get; } = Normalised(
        [.. Lifetimes.Select(lifetime => Math.Exp(Near(lifetime, 30 * 86_400, 3)))]);

    public byte[] Bytes => MemoryMarshal.AsBytes(evidence.AsSpan()).ToArray();

    /// <summary>
    /// A visit tells only whether there was any change since the last, which has the chance 1 − e^(−λt). Counting changes
    /// instead would miss those that were overwritten between visits.
    /// </summary>
    public void Observe(TimeSpan sinceLastVisit, bool changed)
    {
        var seconds = Math.Max(sinceLastVisit.TotalSeconds, 0.001);
        for (var i = 0; i < Steps; i++)
        {
            var expected = seconds / Lifetimes[i];
            evidence[i] = (Memory * evidence[i]) + (float)(changed ? Math.Log(1 - Math.Exp(-expected)) : -expected);
        }

        Rescale();
    }

    /// <summary>A page's age has the density λe^(−λt). It counts for half, as copying a site touches every file.</summary>
    public void ObserveAge(TimeSpan age)
    {
        for (var i = 0; i < Steps; i++)
        {
            evidence[i] += (float)(0.5 * ((-age.TotalSeconds / Lifetimes[i]) - (i * Math.Log(Growth))));
        }

        Rescale();
    }

    /// <summary>A sitemap's changefreq, which a few visits outweigh.</summary>
    public void Hear(TimeSpan claimedLifetime)
    {
        for (var i = 0; i < Steps; i++)
        {
            evidence[i] += (float)Math.Max(Near(Lifetimes[i], Math.Max(claimedLifetime.TotalSeconds, 600), 1.5), -4);
        }
    }

    /// <summary>The chance of each lifetime, given what is expected of the page's host.</summary>
    public double[] Posterior(double[] expected)
    {
        var chances = new double[Steps];
        for (var i = 0; i < Steps; i++)
        {
            chances[i] = expected[i] * MathF.Exp(evidence[i]);
        }

        return Normalised(chances);
    }

    /// <summary>The mean of several posteriors.</summary>
    public static double[] Mean(IEnumerable<double[]> posteriors)
    {
        var sum = new double[Steps];
        foreach (var posterior in posteriors)
        {
            for (var i = 0; i < Steps; i++)
            {
                sum[i] += posterior[i];
            }
        }

        return Normalised(sum);
    }

    private static double[] Normalised(double[] weights)
    {
        var total = 0.0;
        foreach (var weight in weights)
        {
            total += weight;
        }

        for (var i = 0; i < Steps; i++)
        {
            weights[i] /= total;
        }

        return weights;
    }

    private static double Near(double lifetime, double centre, double spread) =>
        -0.5 * Math.Pow(Math.Log(lifetime / centre) / spread, 2);

    private void Rescale()
    {
        var best = float.MinValue;
        foreach (var value in evidence)
        {
            best = Math.Max(best, value);
        }

        for (var i = 0; i < Steps; i++)
        {
            evidence[i] = Math.Max(evidence[i] - best, LeastLikely);
        }
    }
}
