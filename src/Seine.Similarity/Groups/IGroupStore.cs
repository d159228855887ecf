using Seine.Similarity.Fingerprints;

namespace Seine.Similarity.Groups;

/// <summary>Where <see cref="LiveGroups"/> keeps its state. It holds no logic: each member is one query.</summary>
internal interface IGroupStore
{
    /// <summary>What was last saved for a page. Its sketch must be able to load the page's present text.</summary>
    Placement? Find(long page);

    /// <summary>Null forgets the page.</summary>
    void Save(long page, Placement? placement);

    /// <summary>The pages whose <see cref="Placement.DuplicateOf"/> is this one.</summary>
    IReadOnlyList<long> MembersOf(long winner);

    /// <summary>The pages that are duplicates or are <see cref="Placement.Doubtful"/>.</summary>
    IReadOnlyList<long> Suspects();

    /// <summary>Best first, by the winner rules. The order must be total, and must not depend on that of arrival.</summary>
    IReadOnlyList<long> Rank(IEnumerable<long> pages);

    /// <summary>The pages indexed under a band key: never more than <see cref="LiveGroups.BucketCapacity"/>.</summary>
    IReadOnlyList<long> Bucket(ulong key);

    void Index(ulong key, long page);

    /// <summary>Does nothing if the page is not under the key.</summary>
    void Unindex(ulong key, long page);
}

/// <summary>One page's standing. It has a sketch or it redirects.</summary>
internal sealed record Placement(TextSketch? Sketch)
{
    public long? RedirectsTo { get; init; }

    public long? DuplicateOf { get; init; }

    /// <summary>To the page's winner.</summary>
    public double Similarity { get; init; } = 1;

    /// <summary>A winner that had too many candidates to check on arrival, or that a full bucket turned away.</summary>
    public bool Doubtful { get; init; }
}
