using Seine.Similarity.Matching;

namespace Seine.Similarity.Groups;

/// <summary>
/// Takes texts best first. Each joins the best winner that it resembles, or becomes a winner. Unless all pairs are wanted,
/// only winners are indexed, so a group of any size costs one check a member.
/// </summary>
/// <param name="corpus">The whole collection, best first.</param>
internal sealed class GroupAssigner(Corpus corpus, Matcher matcher, Action<DuplicatePair>? onPair = null)
{
    private readonly int[] winners = new int[corpus.Count];
    private readonly double[] similarities = new double[corpus.Count];

    // For pairs: from each original, a chain through the copies of it so far, ended by 0.
    private readonly int[] nextCopy = new int[onPair is null ? 0 : corpus.Count];

    public Grouping Settle()
    {
        var originals = new FirstByDigest(matcher);
        foreach (var probe in corpus.Map("Comparing", matcher.Describe))
        {
            var (index, original) = (corpus.IndexOf(probe.Id), originals.Of(probe));
            (winners[index], similarities[index]) = (index, 1);
            if (original != probe.Id)
            {
                PlaceCopy(probe, original);
            }
            else if (probe.Digest is not null)
            {
                Place(probe);
            }
        }

        return new Grouping(winners, similarities);
    }

    private void Place(Probe probe)
    {
        var (index, best) = (corpus.IndexOf(probe.Id), probe.Id);
        foreach (var match in matcher.Search(probe))
        {
            var other = corpus.IndexOf(match.Id);
            if (match.Id < best && winners[other] == other)
            {
                (best, winners[index], similarities[index]) = (match.Id, other, match.Similarity);
            }

            ReportPairs(probe, match);
            probe.Before = onPair is null ? best : probe.Before;
        }

        if (best == probe.Id || onPair is not null)
        {
            matcher.Add(probe);
        }
    }

    private void PlaceCopy(Probe probe, int original)
    {
        var (index, other) = (corpus.IndexOf(probe.Id), corpus.IndexOf(original));
        (winners[index], similarities[index]) = (winners[other], similarities[other]);
        if (onPair is not null)
        {
            foreach (var match in matcher.Search(probe).Where(match => match.Id != original).Prepend(new Match(original, 1)))
            {
                ReportPairs(probe, match);
            }

            (nextCopy[probe.Id], nextCopy[original]) = (nextCopy[original], probe.Id);
        }
    }

    private void ReportPairs(Probe probe, Match match)
    {
        for (var id = match.Id; onPair is not null; id = nextCopy[id])
        {
            var (a, b) = (corpus.IndexOf(id), corpus.IndexOf(probe.Id));
            onPair(new DuplicatePair(Math.Min(a, b), Math.Max(a, b), match.Similarity));
            if (nextCopy[id] == 0)
            {
                break;
            }
        }
    }
}
