using Seine.Similarity.Matching;
using Seine.Similarity.Methods;

namespace Seine.Similarity.Shards;

/// <summary>
/// Answers searches from what the shards found. They listed every match of every text that is not popular, so only matches
/// between two popular texts are left to find, by the method itself.
/// </summary>
internal sealed class JoinedMatcher : Matcher
{
    private readonly Corpus corpus;
    private readonly Matcher? amongPopular;

    // These go by index in the collection. The first of a text's copies stands for them all.
    private readonly int[] originals;
    private readonly HashSet<int> popular;
    private readonly ILookup<int, (int Other, double Similarity)> matches;
    private readonly int?[] addedAs;

    /// <exception cref="InvalidDataException">The shards are not all those of this job.</exception>
    public JoinedMatcher(Corpus corpus, DuplicateMethod method, IReadOnlyList<ShardResult> shards)
    {
        CheckComplete(corpus, method, shards);
        (this.corpus, originals, addedAs) = (corpus, [.. Enumerable.Range(0, corpus.Count)], new int?[corpus.Count]);
        foreach (var copy in shards.SelectMany(shard => shard.Copies))
        {
            originals[copy.B] = copy.A;
        }

        popular = [.. shards.SelectMany(shard => shard.Popular)];
        amongPopular = popular.Count > 0 ? method.Start(corpus, popular.Count) : null;
        var listed = shards.SelectMany(shard => shard.Matches).Where(match => !popular.Contains(match.A));
        matches = listed
            .Concat(listed.Where(match => popular.Contains(match.B)).Select(match => match with { A = match.B, B = match.A }))
            .ToLookup(match => match.A, match => (match.B, match.Similarity));
    }

    public override Probe Describe(int id) =>
        (IsPopular(id) ? amongPopular!.Describe(id) : new Probe(id, null)) with { Digest = (uint)OriginalOf(id) };

    public override IEnumerable<Match> Search(Probe probe) => matches[OriginalOf(probe.Id)]
        .Where(match => addedAs[match.Other] is not null)
        .Select(match => new Match(addedAs[match.Other]!.Value, match.Similarity))
        .Concat(IsPopular(probe.Id) ? amongPopular!.Search(probe) : []);

    public override void Add(Probe probe)
    {
        addedAs[OriginalOf(probe.Id)] = probe.Id;
        if (IsPopular(probe.Id))
        {
            amongPopular!.Add(probe);
        }
    }

    private static void CheckComplete(Corpus corpus, DuplicateMethod method, IReadOnlyList<ShardResult> shards)
    {
        var count = shards.Count > 0 ? shards[0].Shards : 1;
        var digest = ShardSearch.DigestOf(corpus.Whole);
        var missing = Enumerable.Range(1, count).Except(shards.Select(shard => shard.Number)).Take(20).ToList();
        var problem = shards.FirstOrDefault(shard => shard.Method != method.ToString()) is { } other
            ? $"Shard {other.Number} was run with {other.Method}, but the join with {method}. Give them the same settings."
            : shards.FirstOrDefault(shard => shard.InputDigest != digest) is { } mismatched
            ? $"Shard {mismatched.Number} was run on other texts. Give the shards and the join the same input, in the same order."
            : shards.Any(shard => shard.Shards != count) ? "These shards come from jobs that were split in different ways."
            : missing.Count > 0 ? $"Of {count} shards, these are missing: {string.Join(", ", missing)}."
            : shards.Count > count ? "A shard was given twice." : null;
        if (problem is not null)
        {
            throw new InvalidDataException(problem);
        }
    }

    private int OriginalOf(int id) => originals[corpus.IndexOf(id)];

    private bool IsPopular(int id) => popular.Contains(OriginalOf(id));
}
