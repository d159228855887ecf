using System.Text;
using Seine.Similarity.Copies;
using Seine.Storage;

namespace Seine.Copies;

/// <summary>A registry's texts. A text is kept once, however many documents have it.</summary>
internal sealed class TextStore(Database database, PostingIndex index)
{
    // A text's number is never used again, so a posting that outlived its text could not point at another.
    public const string Tables = """
        CREATE TABLE texts(number INTEGER PRIMARY KEY AUTOINCREMENT, words INTEGER NOT NULL, text TEXT NOT NULL);
        CREATE INDEX texts_by_words ON texts(words);
        """;

    /// <summary>Stores a text if it is new. Its postings go in a list, to be sorted with the rest of their batch.</summary>
    public long Add(Document document, List<Posting> postings)
    {
        var text = SqlValue.Utf8(Encoding.UTF8.GetBytes(document.Text));
        if (database.Number("SELECT number FROM texts WHERE words = ?1 AND text = ?2", WordsOf(document), text) is { } known)
        {
            return known;
        }

        database.Execute("INSERT INTO texts(words, text) VALUES (?1, ?2)", WordsOf(document), text);
        postings.AddRange(CandidateSearch.PostingsOf(document, database.LastInsertedId));
        return database.LastInsertedId;
    }

    /// <summary>Deletes those of these texts that no document has any more.</summary>
    public void Release(IEnumerable<long> numbers)
    {
        const string Delete =
            "DELETE FROM texts WHERE number = ?1 AND NOT EXISTS (SELECT 1 FROM documents WHERE text = ?1) RETURNING text";
        foreach (var batch in numbers.Chunk(1000))
        {
            index.Remove([.. batch.SelectMany(number => database.All(Delete, row => row.Text(0), number)
                .SelectMany(text => CandidateSearch.PostingsOf(new Document(text), number)))]);
        }
    }

    public string? Read(long number) => database.First("SELECT text FROM texts WHERE number = ?1", row => row.Text(0), number);

    /// <summary>The texts with just these words. They may be too short to have postings.</summary>
    public List<long> WithWordsOf(Document document) =>
        database.All("SELECT number FROM texts WHERE words = ?1", row => row.Long(0), WordsOf(document));

    private static long WordsOf(Document document) => (long)Document.HashOfRun(document.WordHashes);
}
