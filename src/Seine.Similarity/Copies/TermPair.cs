using Seine.Similarity.Text;

namespace Seine.Similarity.Copies;

/// <summary>Two different terms that stand close together, in either order. Pairs outlast rewording and shuffling.</summary>
internal readonly record struct TermPair(ulong Hash, int First, int Second)
{
    private const int MostApart = 3;

    public Extent Stretch => new(First, Second + 1);

    /// <summary>The pairs within a stretch, in the order of their first terms.</summary>
    public static IEnumerable<TermPair> In(Term[] terms, Extent stretch, int mostApart = MostApart)
    {
        for (var first = stretch.Start; first < stretch.End; first++)
        {
            for (var second = first + 1; second <= first + mostApart && second < stretch.End; second++)
            {
                if (terms[first].Stem != terms[second].Stem)
                {
                    yield return new TermPair(Mixing.Scramble(terms[first].Stem + terms[second].Stem), first, second);
                }
            }
        }
    }

    public static IEnumerable<TermPair> In(Document document, int mostApart = MostApart) =>
        In(document.Terms, new Extent(0, document.Terms.Length), mostApart);
}
