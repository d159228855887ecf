namespace Seine.Similarity.Groups;

/// <summary>
/// Which texts repeat which, by their places in the collection from 0. Every duplicate passed the exact check against its
/// group's winner, so groups never chain.
/// </summary>
public sealed class Grouping
{
    private readonly int[] winners;
    private readonly double[] similarities;

    internal Grouping(int[] winners, double[] similarities)
    {
        (this.winners, this.similarities) = (winners, similarities);
        DuplicateCount = Count - Kept.Count();
        GroupCount = winners.Where((winner, index) => winner != index).Distinct().Count();
    }

    /// <summary>The number of texts.</summary>
    public int Count => winners.Length;

    /// <summary>The number of texts that repeat another, and so are not kept.</summary>
    public int DuplicateCount { get; }

    /// <summary>The number of winners that have duplicates.</summary>
    public int GroupCount { get; }

    /// <summary>The winners and the texts that resemble none, in the collection's order.</summary>
    public IEnumerable<int> Kept => Enumerable.Range(0, Count).Where(IsKept);

    /// <summary>Each winner that has duplicates, in the collection's order.</summary>
    public IEnumerable<DuplicateGroup> Groups => Enumerable.Range(0, Count)
        .Where(index => !IsKept(index))
        .GroupBy(WinnerOf, index => new Duplicate(index, similarities[index]))
        .OrderBy(group => group.Key)
        .Select(group => new DuplicateGroup(group.Key, [.. group]));

    /// <summary>Whether a text is no other's duplicate.</summary>
    public bool IsKept(int index) => winners[index] == index;

    /// <summary>The text that is kept in this one's stead, or itself.</summary>
    public int WinnerOf(int index) => winners[index];

    /// <summary>The similarity of a text to its winner, from 0 to 1.</summary>
    public double SimilarityOf(int index) => similarities[index];
}

/// <summary>A winner, and the texts that repeat it.</summary>
public sealed record DuplicateGroup(int Winner, IReadOnlyList<Duplicate> Members);

/// <summary>A text, and its similarity to its winner.</summary>
public readonly record struct Duplicate(int Index, double Similarity);

/// <summary>Two texts that passed the exact check. <paramref name="A"/> comes first in the collection.</summary>
public readonly record struct DuplicatePair(int A, int B, double Similarity);
