using System.Runtime.InteropServices;
using Seine.Similarity.Copies;
using Seine.Storage;

namespace Seine.Copies;

/// <summary>All postings in the order of key and text, cut into small blocks, so that a look-up is mostly one row.</summary>
/// <remarks>
/// A block's id is its bound, and below that a serial number for blocks of one bound. No key in it is above its bound, and no key
/// in a later block is below it. Texts are numbered as they come, so a new posting belongs after all others of its key: in the
/// first block whose bound is above that key.
/// </remarks>
internal sealed class PostingIndex(Database database)
{
    public const string Table = "CREATE TABLE postings(id INTEGER PRIMARY KEY, block BLOB NOT NULL);";

    private const string From = "SELECT id, block FROM postings WHERE id >= ?1 ORDER BY id";
    private const int SerialBits = 16;
    private const long LastSerial = (1 << SerialBits) - 1;
    private const int BlockSize = 32;

    /// <inheritdoc cref="PostingReader"/>
    public List<Posting> Read(long firstKey, long lastKey, int limit)
    {
        List<Posting> found = [];
        foreach (var row in database.Query(From, firstKey << SerialBits))
        {
            foreach (var posting in new PostingBlock(row.Bytes(1)))
            {
                if (posting.Key > lastKey || found.Count == limit)
                {
                    return found;
                }

                if (posting.Key >= firstKey)
                {
                    found.Add(posting);
                }
            }
        }

        return found;
    }

    /// <summary>Adds the postings of texts that are newer than all others. Each block is written once.</summary>
    public void Add(List<Posting> postings)
    {
        CollectionsMarshal.AsSpan(postings).Sort();
        for (var at = 0; at < postings.Count;)
        {
            var (id, block) = BlockFrom(LastIdOf(postings[at].Key)) ?? (long.MaxValue, []);
            var merged = new List<Posting>(block.Count + BlockSize);
            var kept = 0;
            for (; at < postings.Count && LastIdOf(postings[at].Key) <= id; at++)
            {
                for (; kept < block.Count && block[kept].Key <= postings[at].Key; kept++)
                {
                    merged.Add(block[kept]);
                }

                merged.Add(postings[at]);
            }

            merged.AddRange(CollectionsMarshal.AsSpan(block)[kept..]);
            Write(id, CutDown(id, CollectionsMarshal.AsSpan(merged)));
        }
    }

    /// <summary>Removes all the postings of some texts.</summary>
    public void Remove(List<Posting> postings)
    {
        var (texts, done) = (postings.Select(posting => posting.Text).ToHashSet(), -1L);
        foreach (var key in postings.Select(posting => posting.Key).Order())
        {
            while (done < LastIdOf(key) && BlockFrom(Math.Max(done + 1, key << SerialBits)) is var (id, block))
            {
                if (block.RemoveAll(posting => texts.Contains(posting.Text)) > 0)
                {
                    Write(id, CollectionsMarshal.AsSpan(block));
                }

                done = id;
            }
        }
    }

    private static long LastIdOf(long key) => (key << SerialBits) | LastSerial;

    private (long Id, List<Posting> Postings)? BlockFrom(long id)
    {
        foreach (var row in database.Query(From, id))
        {
            var postings = new List<Posting>(2 * BlockSize);
            foreach (var posting in new PostingBlock(row.Bytes(1)))
            {
                postings.Add(posting);
            }

            return (row.Long(0), postings);
        }

        return null;
    }

    /// <summary>Moves the front of a block that has outgrown its size into new blocks, and returns the rest.</summary>
    private Span<Posting> CutDown(long id, Span<Posting> postings)
    {
        for (; postings.Length >= 2 * BlockSize; postings = postings[BlockSize..])
        {
            var bound = postings[BlockSize - 1].Key;
            var before = database.Number("SELECT max(id) FROM postings WHERE id < ?1", id) ?? -1;
            var front = Math.Max(before + 1, bound << SerialBits);
            if (front >= Math.Min(id, LastIdOf(bound)))
            {
                break;
            }

            Write(front, postings[..BlockSize]);
        }

        return postings;
    }

    private void Write(long id, ReadOnlySpan<Posting> postings) => _ = postings.IsEmpty
        ? database.Execute("DELETE FROM postings WHERE id = ?1", id)
        : database.Execute("REPLACE INTO postings VALUES (?1, ?2)", id, PostingBlock.Pack(postings));
}
