using Seine.Similarity.Fingerprints;
using Seine.Similarity.Indexes;
using Seine.Storage;

namespace Seine.Duplicates;

/// <summary>
/// Proposes the texts whose signatures are nearest to one. Building slice lists costs more than reading the signatures once, so
/// the first search is a scan, and the lists serve all that follow.
/// </summary>
internal sealed class NearestTexts(Database database)
{
    private const string Signatures = """
        SELECT s.text_id, s.signature FROM signatures s CROSS JOIN contents c ON c.id = s.text_id
        WHERE s.text_id > ?1 ORDER BY s.text_id
        """;

    private const int Expansion = 2;

    // The count is itself generous, since only the first few of those proposed are ever shown.
    private const int CandidatesEach = 4;

    private SliceIndex? index;
    private int lastIndexed;

    public IEnumerable<long> Find(byte[] signature, int count)
    {
        if (index is null)
        {
            index = new SliceIndex(Vocabulary.Bits);
            return Scan(Vocabulary.AsNumbers(signature), count);
        }

        foreach (var row in database.Query(Signatures, lastIndexed))
        {
            index.Add(lastIndexed = row.Int(0), Vocabulary.AsNumbers(row.Bytes(1)));
        }

        return index.Search(Vocabulary.AsNumbers(signature), count, Expansion, CandidatesEach)
            .Select(neighbor => (long)neighbor.Id);
    }

    private IEnumerable<long> Scan(ReadOnlySpan<ulong> signature, int count)
    {
        var furthestFirst = new PriorityQueue<long, (int, long)>();
        foreach (var row in database.Query(Signatures, 0))
        {
            var text = row.Long(0);
            var nearness = (-SimHash.Distance(signature, Vocabulary.AsNumbers(row.Bytes(1))), -text);
            if (furthestFirst.Count < count)
            {
                furthestFirst.Enqueue(text, nearness);
            }
            else
            {
                furthestFirst.EnqueueDequeue(text, nearness);
            }
        }

        return furthestFirst.UnorderedItems.Select(item => item.Element);
    }
}
