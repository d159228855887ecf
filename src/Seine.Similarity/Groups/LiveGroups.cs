using Seine.Similarity.Fingerprints;

namespace Seine.Similarity.Groups;

/// <summary>
/// Near-duplicate groups that follow a changing collection page by page, after Zhu, Potapova, Alabduljalil, Liu and Yang,
/// "Clustering and load balancing optimization for redundant content removal". At all times each duplicate has passed the
/// exact check against its winner's present text. Which page wins is provisional until <see cref="Settle"/>.
/// It is for one thread at a time.
/// </summary>
public sealed class LiveGroups
{
    // These two bound the work for one page. What they leave unchecked is marked doubtful, and settling checks it.
    internal const int BucketCapacity = 16;
    private const int MostCandidates = 4;

    private const int MostRedirects = 32;

    private readonly Sketcher sketcher;
    private readonly IGroupStore store;

    /// <summary>Keeps the groups and the texts in memory.</summary>
    /// <param name="bestFirst">Which page should win a group. By default and in a tie, the lowest id.</param>
    public LiveGroups(Sketcher? sketcher = null, IComparer<long>? bestFirst = null)
        : this(sketcher ?? new Sketcher(), new MemoryGroupStore(bestFirst))
    {
    }

    internal LiveGroups(Sketcher sketcher, IGroupStore store) => (this.sketcher, this.store) = (sketcher, store);

    /// <summary>Adds a page, or gives it a new text. Returns what it now repeats, if anything.</summary>
    public Resemblance? Update(long page, string text) => Update(page, sketcher.Sketch(text));

    /// <summary>Forgets a page. If it was a winner, the best of its members takes over.</summary>
    public void Remove(long page) => Replace(page, null);

    /// <summary>From now on a page has no text of its own, and goes wherever its target goes.</summary>
    public void Redirect(long page, long target) => Replace(page, new Placement(null) { RedirectsTo = target });

    /// <summary>What a page repeats. Null for a winner, an unknown page, or a redirect that leads to no text.</summary>
    public Resemblance? DuplicateOf(long page)
    {
        var (at, placement) = (page, store.Find(page));
        for (var hops = 0; placement?.RedirectsTo is { } target && hops < MostRedirects; hops++)
        {
            (at, placement) = (target, store.Find(target));
        }

        return placement?.Sketch is null || (placement.DuplicateOf ?? at) == page
            ? null
            : new Resemblance(placement.DuplicateOf ?? at, placement.Similarity);
    }

    /// <summary>The pages whose texts repeat this one's.</summary>
    public IReadOnlyList<long> MembersOf(long winner) => store.MembersOf(winner);

    /// <summary>
    /// Makes the groups those that the present texts give in any order of arrival: each page joins the best winner that it
    /// resembles. Pages that never had a candidate are not looked at.
    /// </summary>
    public void Settle(CancellationToken cancellation = default)
    {
        foreach (var (page, old, winner, similarity) in new GroupSettlement(sketcher, store).Find(cancellation))
        {
            if (old.DuplicateOf is null && winner != page)
            {
                Unindex(page, old.Sketch!);
            }

            store.Save(page, winner == page
                ? new Placement(old.Sketch) { Doubtful = !Index(page, old.Sketch!, Buckets(old.Sketch!)) }
                : new Placement(old.Sketch) { DuplicateOf = winner, Similarity = similarity });
        }
    }

    /// <summary>The sketch may be made on another thread, by a sketcher with the same settings.</summary>
    internal Resemblance? Update(long page, TextSketch sketch)
    {
        var old = store.Find(page);

        // Most changes are small, so a member is first compared with its winner, and searched for only if it has left.
        if (old?.DuplicateOf is { } winner && TryJoin(page, sketch, winner) is { } stayed)
        {
            return stayed;
        }

        if (Dissolve(page, old) is not { Count: > 0 } members)
        {
            return Place(page, sketch);
        }

        foreach (var next in store.Rank([page, .. members]))
        {
            Place(next, next == page ? sketch : store.Find(next)!.Sketch!);
        }

        return DuplicateOf(page);
    }

    private void Replace(long page, Placement? placement)
    {
        var members = Dissolve(page, store.Find(page));
        store.Save(page, placement);
        foreach (var member in store.Rank(members))
        {
            Place(member, store.Find(member)!.Sketch!);
        }
    }

    // Returns a winner's members. Placing them afresh is how groups split and merge.
    private IReadOnlyList<long> Dissolve(long page, Placement? old)
    {
        if (old is not { Sketch: { } sketch, DuplicateOf: null })
        {
            return [];
        }

        Unindex(page, sketch);
        return store.MembersOf(page);
    }

    private Resemblance? Place(long page, TextSketch sketch)
    {
        var buckets = Buckets(sketch);
        var candidates = buckets.SelectMany(bucket => bucket).CountBy(winner => winner).ToList();
        foreach (var (winner, _) in candidates.OrderByDescending(shared => shared.Value).Take(MostCandidates))
        {
            if (TryJoin(page, sketch, winner) is { } joined)
            {
                return joined;
            }
        }

        var indexed = Index(page, sketch, buckets);
        store.Save(page, new Placement(sketch) { Doubtful = !indexed || candidates.Count > MostCandidates });
        return null;
    }

    private Resemblance? TryJoin(long page, TextSketch sketch, long winner)
    {
        if (sketcher.Resemblance(sketch, store.Find(winner)!.Sketch!) is not { } similarity)
        {
            return null;
        }

        store.Save(page, new Placement(sketch) { DuplicateOf = winner, Similarity = similarity });
        return new Resemblance(winner, similarity);
    }

    private IReadOnlyList<long>[] Buckets(TextSketch sketch) => Array.ConvertAll(sketch.BandKeys.ToArray(), store.Bucket);

    // Returns whether every bucket had room.
    private bool Index(long page, TextSketch sketch, IReadOnlyList<long>[] buckets)
    {
        for (var band = 0; band < buckets.Length; band++)
        {
            if (buckets[band].Count < BucketCapacity)
            {
                store.Index(sketch.BandKeys[band], page);
            }
        }

        return Array.TrueForAll(buckets, bucket => bucket.Count < BucketCapacity);
    }

    private void Unindex(long page, TextSketch sketch)
    {
        foreach (var key in sketch.BandKeys)
        {
            store.Unindex(key, page);
        }
    }
}

/// <summary>The winner that a page repeats, and their exact Jaccard similarity.</summary>
public readonly record struct Resemblance(long Winner, double Similarity);
