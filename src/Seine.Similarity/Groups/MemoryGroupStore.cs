using System.Runtime.InteropServices;

namespace Seine.Similarity.Groups;

internal sealed class MemoryGroupStore(IComparer<long>? bestFirst) : IGroupStore
{
    private readonly Dictionary<long, Placement> placements = [];
    private readonly Dictionary<long, HashSet<long>> members = [];
    private readonly Dictionary<ulong, long[]> buckets = [];
    private readonly HashSet<long> suspects = [];

    public Placement? Find(long page) => placements.GetValueOrDefault(page);

    public void Save(long page, Placement? placement)
    {
        suspects.Remove(page);
        if (placements.Remove(page, out var old) && old.DuplicateOf is { } left && members[left].Remove(page)
            && members[left].Count == 0)
        {
            members.Remove(left);
        }

        if (placement is null)
        {
            return;
        }

        placements[page] = placement;
        if (placement.DuplicateOf is { } winner)
        {
            (CollectionsMarshal.GetValueRefOrAddDefault(members, winner, out _) ??= []).Add(page);
        }

        if (placement.Doubtful || placement.DuplicateOf is not null)
        {
            suspects.Add(page);
        }
    }

    public IReadOnlyList<long> MembersOf(long winner) => [.. members.GetValueOrDefault(winner) ?? []];

    public IReadOnlyList<long> Suspects() => [.. suspects];

    public IReadOnlyList<long> Rank(IEnumerable<long> pages) => [.. pages.Order(bestFirst).ThenBy(page => page)];

    public IReadOnlyList<long> Bucket(ulong key) => buckets.GetValueOrDefault(key, []);

    public void Index(ulong key, long page) => buckets[key] = [.. Bucket(key), page];

    public void Unindex(ulong key, long page)
    {
        if (buckets.Remove(key, out var bucket) && Array.FindAll(bucket, other => other != page) is { Length: > 0 } rest)
        {
            buckets[key] = rest;
        }
    }
}
