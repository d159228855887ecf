using System.Runtime.InteropServices;
using Seine.Similarity.Fingerprints;

namespace Seine.Similarity.Matching;

/// <summary>
/// Texts match when they share a band, their signatures are close, and their exact Jaccard similarity reaches the threshold.
/// Texts that share a template but are no duplicates fill the same buckets, and comparing them all would take quadratic time.
/// So the texts of a full bucket join the crowd, a prefix index, which finds the very same matches. Only among
/// thousands of texts that all fall just short of the threshold does a search give up, and then it has already seen every text
/// that shares its rarer shingles.
/// </summary>
internal sealed class MinHashMatcher : Matcher
{
    private const int BucketCapacity = 64;

    // How many of the crowd's entries a search may look at in vain: its own budget, and a share of the job's.
    private const int LookupsEach = 2_048;
    private const int LookupsInAll = 1 << 28;

    private readonly Corpus corpus;
    private readonly Sketcher sketcher;
    private readonly BandIndex bands;
    private readonly FeatureCache<ulong> sets;
    private readonly SeenTexts visits;
    private readonly ulong[][] signatures;
    private readonly bool[] inCrowd;
    private readonly double neededShare;
    private PrefixIndex? crowd;

    /// <param name="held">How many texts will be added, at most.</param>
    public MinHashMatcher(Corpus corpus, Sketcher sketcher, int held)
    {
        (this.corpus, this.sketcher, neededShare) = (corpus, sketcher, sketcher.Threshold / (1 + sketcher.Threshold));
        bands = new BandIndex(sketcher.Bands.Count, held, BucketCapacity);
        sets = new FeatureCache<ulong>(SetOf);
        (visits, signatures, inCrowd) = (new SeenTexts(corpus.Count), new ulong[corpus.Count][], new bool[corpus.Count]);
    }

    public override Probe Describe(int id)
    {
        var text = corpus[id];
        var sketch = sketcher.Sketch(text);
        return new Probe(id, sketch.IsEmpty ? null : Digest(text.AsSpan()))
        {
            Signature = [.. MemoryMarshal.Cast<ushort, ulong>(sketch.MinHash)],
            Keys = [.. sketch.BandKeys],
        };
    }

    public override IEnumerable<Match> Search(Probe probe)
    {
        visits.Reset();
        var crowded = false;
        foreach (var bucket in bands.Buckets(probe))
        {
            crowded |= bands.IsFull(bucket);
            for (var i = 0; i < bucket.Count && !bands.IsFull(bucket) && bucket[i] < probe.Before; i++)
            {
                if (Check(probe, bucket[i]) is { } match)
                {
                    yield return match;
                }
            }
        }

        probe.LookupBudget = LookupsEach + (LookupsInAll / corpus.Count);
        foreach (var id in crowded ? crowd!.Candidates(probe, sets.Of(probe)) : [])
        {
            // A likely match earns back the entries that it takes, one under each shingle at most.
            probe.LookupBudget += sets.Of(probe).Length;
            if (Check(probe, id) is { } match && sketcher.Bands.AnyAgrees(Values(probe.Signature), Values(signatures[id])))
            {
                yield return match;
            }
        }
    }

    public override void Add(Probe probe)
    {
        signatures[probe.Id] = probe.Signature;
        foreach (var id in bands.Add(probe).Where(id => !inCrowd[id]))
        {
            inCrowd[id] = true;
            crowd ??= new PrefixIndex(corpus, SetOf, Needed, size => RoundUp(sketcher.Threshold * size));
            crowd.Add(id, id == probe.Id ? sets.Of(probe) : sets[id]);
        }
    }

    private static ReadOnlySpan<ushort> Values(ulong[] signature) => MemoryMarshal.Cast<ulong, ushort>(signature);

    // Errs low, so that rounding never loses a pair that stands right on the threshold.
    private static int RoundUp(double value) => (int)Math.Ceiling(value - 1e-6);

    private int Needed(int a, int b) => RoundUp(neededShare * ((double)a + b));

    private ulong[] SetOf(int id) => ShingleSet.Make(corpus[id], sketcher.ShingleWords);

    private Match? Check(Probe probe, int id) =>
        visits.IsFirst(id) && sketcher.MayResemble(Values(probe.Signature), Values(signatures[id]))
        && HashSets.Jaccard(sets.Of(probe), sets[id]) is var similarity && similarity >= sketcher.Threshold
            ? new Match(id, similarity)
            : null;
}
