namespace Seine.Similarity.Copies;

/// <summary>The passages that a text shares with one source, and which terms of each text they match.</summary>
internal sealed record Alignment(List<Region> Passages, bool[] MatchedHere, bool[] MatchedThere);

/// <summary>Finds the passages of one text in any number of sources.</summary>
/// <remarks>
/// Shared pairs of terms mark out regions. Each is trimmed, on one side and then the other, to the stretch in which matched
/// terms most outweigh the rest, and is a passage if enough remains. Neighboring passages then merge. Sentences play no part
/// until <see cref="PassageEdges"/>, since a copier splits and joins them freely.
/// </remarks>
internal sealed class Aligner(Document document)
{
    // Distances are in terms, and weights in rare terms. The values were tuned on half of PAN's 2013 training corpus.
    private const int PairGap = 16;
    private const int LeastPairs = 6;
    private const int Margin = 6;
    private const int PassageGap = 30;
    private const float LeastEvidence = 10;
    private const float LoneCredit = 0.5f;
    private const float MissCost = 0.55f;

    // In a stretch longer than this, a term that matches without a neighbor does so more and more by chance.
    private const float TellingLength = 100;

    // A short text can be copied too, but then most of it must match.
    private const float ShareOfShortText = 0.6f;
    private const float LeastEvidenceOfShortText = 3;

    // So can one sentence, if it is copied word for word.
    private const int QuotationCharacters = 70;
    private const float LeastEvidenceOfQuotation = 5;

    private readonly PairPlaces pairs = new(document);

    /// <param name="ignored">The terms of the text that may match nothing, if any.</param>
    public Alignment Align(Document source, bool[]? ignored = null)
    {
        var least = Math.Clamp(
            ShareOfShortText * Math.Min(document.Weight, source.Weight), LeastEvidenceOfShortText, LeastEvidence);
        var regions = pairs.SharedWith(source, new RegionJoiner(PairGap, LeastPairs));
        if (regions.Count == 0)
        {
            return new Alignment([], [], []);
        }

        var here = new Side(document.Terms, ignored is null ? new bool[document.Terms.Length] : [.. ignored]);
        var there = new Side(source.Terms, new bool[source.Terms.Length]);
        var passages = new List<Region>();
        var waiting = new Stack<Region>(regions.OrderBy(region => region.Weight).Select(region => region with
        {
            Here = region.Here.Widen(Margin, document.Terms.Length),
            There = region.There.Widen(Margin, source.Terms.Length),
        }));
        while (waiting.TryPop(out var region))
        {
            var (mine, theirs) = (region.Here, region.There);
            for (var round = 0; round < 2 && mine.Length > 0; round++)
            {
                mine = here.Trim(mine, there, theirs);
                theirs = there.Trim(theirs, here, mine);
            }

            var evidence = Math.Min(here.Evidence(mine), there.Evidence(theirs));
            if (evidence >= least || (evidence >= LeastEvidenceOfQuotation && IsQuotation(mine, source, theirs)))
            {
                passages.Add(new Region(mine, theirs, 0));
                here.Keep(mine);
                there.Keep(theirs);
                mine.Of(here.Taken).Fill(true);
                waiting.Push(region with { Here = new Extent(region.Here.Start, mine.Start) });
                waiting.Push(region with { Here = new Extent(mine.End, region.Here.End) });
            }
        }

        return new Alignment(Merge(passages), here.Matched, there.Matched);
    }

    private bool IsQuotation(Extent mine, Document source, Extent theirs)
    {
        var words = document.WordsOf(mine);
        return document.SpanOf(words.End - 1).End.Value - document.SpanOf(words.Start).Start.Value >= QuotationCharacters
            && words.Of(document.WordHashes).SequenceEqual(source.WordsOf(theirs).Of(source.WordHashes));
    }

    private static List<Region> Merge(List<Region> passages)
    {
        var merged = new List<Region>();
        foreach (var next in passages.OrderBy(passage => passage.Here.Start))
        {
            var passage = next;
            while (merged is [.., var last]
                && last.Here.GapTo(passage.Here) <= PassageGap
                && last.There.GapTo(passage.There) is var gap && gap <= PassageGap
                && -gap < Math.Min(last.There.Length, passage.There.Length) / 2)
            {
                passage = passage.Union(last);
                merged.RemoveAt(merged.Count - 1);
            }

            merged.Add(passage);
        }

        return merged;
    }

    /// <summary>One of the two texts, with what each of its terms scored in the last trim.</summary>
    private sealed class Side(Term[] terms, bool[] taken)
    {
        private readonly Term[] terms = terms;
        private readonly float[] scores = new float[terms.Length];

        public bool[] Taken => taken;

        public bool[] Matched { get; } = new bool[terms.Length];

        /// <summary>The part of a stretch with the greatest sum of scores against a stretch of the other text.</summary>
        public Extent Trim(Extent stretch, Side other, Extent against)
        {
            Score(stretch, other, against);
            var (best, bestSum, start, sum) = (new Extent(0, 0), 0f, stretch.Start, 0f);
            for (var at = stretch.Start; at < stretch.End; at++)
            {
                sum += scores[at];
                if (sum <= 0 || taken[at])
                {
                    (start, sum) = (at + 1, 0);
                }
                else if (sum > bestSum)
                {
                    (best, bestSum) = (new Extent(start, at + 1), sum);
                }
            }

            return best;
        }

        /// <summary>The weight of the matched terms. One that is repeated speaks for the passage only once.</summary>
        public float Evidence(Extent stretch) => Enumerable.Range(stretch.Start, stretch.Length)
            .Where(at => scores[at] > 0).DistinctBy(at => terms[at].Stem).Sum(at => scores[at]);

        public void Keep(Extent stretch)
        {
            for (var at = stretch.Start; at < stretch.End; at++)
            {
                Matched[at] |= scores[at] > 0;
            }
        }

        private void Score(Extent stretch, Side other, Extent against)
        {
            var stems = Enumerable.Range(against.Start, against.Length).Select(at => other.terms[at].Stem).ToHashSet();
            var telling = Math.Min(1, TellingLength / Math.Max(1, against.Length));
            var lone = (telling * (LoneCredit + MissCost)) - MissCost;
            for (var at = stretch.Start; at < stretch.End; at++)
            {
                scores[at] = terms[at].Weight * (stems.Contains(terms[at].Stem) ? lone : -MissCost);
            }

            var pairs = TermPair.In(other.terms, against).Select(pair => pair.Hash).ToHashSet();
            foreach (var (_, first, second) in TermPair.In(terms, stretch).Where(pair => pairs.Contains(pair.Hash)))
            {
                (scores[first], scores[second]) = (terms[first].Weight, terms[second].Weight);
            }
        }
    }
}
