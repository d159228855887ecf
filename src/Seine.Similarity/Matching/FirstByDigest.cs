using System.Runtime.InteropServices;

namespace Seine.Similarity.Matching;

/// <summary>Remembers the first text with each digest, so that its copies need no search.</summary>
internal sealed class FirstByDigest(Matcher matcher)
{
    private readonly Dictionary<UInt128, int> first = [];

    /// <summary>The id of the first text seen that this one is a copy of, or its own.</summary>
    public int Of(Probe probe)
    {
        if (probe.Digest is not { } digest)
        {
            return probe.Id;
        }

        ref var original = ref CollectionsMarshal.GetValueRefOrAddDefault(first, digest, out var seen);
        return !seen ? original = probe.Id : matcher.ConfirmsCopy(probe.Id, original) ? original : probe.Id;
    }
}
