using System.IO.Hashing;
using System.Runtime.InteropServices;

namespace Seine.Similarity.Matching;

/// <summary>
/// One method at work on one corpus. Whether two texts match depends on those two alone, never on what else was added:
/// that is why groups come out the same with or without pairs, and whole or in shards. <see cref="MinHashMatcher"/> states
/// the one exception.
/// </summary>
internal abstract class Matcher
{
    /// <summary>The only member that is called from many threads.</summary>
    public abstract Probe Describe(int id);

    /// <summary>The added texts that pass the exact check, each once. The caller may lower the probe's bound meanwhile.</summary>
    public virtual IEnumerable<Match> Search(Probe probe) => [];

    /// <summary>Texts are added in rising order of id.</summary>
    public virtual void Add(Probe probe)
    {
    }

    /// <summary>Has the last word on two texts with one digest.</summary>
    public virtual bool ConfirmsCopy(int id, int original) => true;

    public static UInt128 Digest<T>(ReadOnlySpan<T> values)
        where T : unmanaged => XxHash128.HashToUInt128(MemoryMarshal.AsBytes(values));
}

/// <summary>A text's fingerprints.</summary>
/// <param name="Digest">Equal for texts that match each other and match the same others. Null for one that matches none.</param>
internal sealed record Probe(int Id, UInt128? Digest)
{
    public ulong[] Signature { get; init; } = [];

    public ulong[] Keys { get; init; } = [];

    /// <summary>Only matches with a lower id are wanted.</summary>
    public int Before { get; set; } = int.MaxValue;

    /// <summary>How many more entries of a <see cref="PrefixIndex"/> may be looked at.</summary>
    public long LookupBudget { get; set; } = long.MaxValue;
}

internal readonly record struct Match(int Id, double Similarity);
