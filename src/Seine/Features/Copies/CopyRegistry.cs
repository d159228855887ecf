using Seine.Similarity.Copies;
using Seine.Storage;

namespace Seine.Copies;

/// <summary>
/// One file of registered originals, against which any text can be checked. Any number of threads may share an instance, and
/// other processes may use the file meanwhile.
/// </summary>
public sealed class CopyRegistry : IDisposable
{
    private const string Columns = "id, collection, owner, registered_at, expires_at";
    private const string IsLive = "(expires_at IS NULL OR expires_at > ?1)";

    // A commit rewrites most of the index's pages, so batches grow: quick to show at first, and cheap in a long job.
    private const int FirstBatchCharacters = 1 << 16;
    private const int MostBatchCharacters = 1 << 23;

    // The measures other than passages need no hits to be close together, so they take the texts with the most.
    private const int MostLooseCandidates = 200;

    internal static readonly Schema Format = new("copy registry", 0x5365_6972, TextStore.Tables + PostingIndex.Table + """
        CREATE TABLE documents(
          id TEXT NOT NULL, collection TEXT NOT NULL, owner TEXT, registered_at INTEGER NOT NULL, expires_at INTEGER,
          text INTEGER NOT NULL REFERENCES texts, PRIMARY KEY(id, collection)) WITHOUT ROWID;
        CREATE INDEX documents_by_collection ON documents(collection, id);
        CREATE INDEX documents_by_text ON documents(text);
        CREATE INDEX documents_by_expiry ON documents(expires_at) WHERE expires_at IS NOT NULL;
        """);

    private readonly Database database;
    private readonly PostingIndex index;
    private readonly TextStore texts;
    private readonly TimeProvider time;

    private CopyRegistry(Database database, TimeProvider? time)
    {
        index = new PostingIndex(database);
        (this.database, texts, this.time) = (database, new TextStore(database, index), time ?? TimeProvider.System);

        // A check reads some hundreds of pages from all over the index. The cache takes this much only as it is filled.
        database.Script("PRAGMA cache_size = -196608");
    }

    /// <summary>Opens a registry that exists, for <see cref="Check"/> and <see cref="List"/> alone.</summary>
    /// <exception cref="InputException">The file is missing, is no registry, or is of a newer format.</exception>
    public static CopyRegistry OpenToRead(string path, TimeProvider? time = null) =>
        new(Database.OpenToRead(Existing(path), Format), time);

    /// <summary>Opens a registry for any use, and creates it if need be.</summary>
    /// <exception cref="InputException">The file is no registry, or is of a newer format.</exception>
    public static CopyRegistry Open(string path, TimeProvider? time = null) => new(Database.OpenToWrite(path, Format), time);

    /// <summary>Registers documents, each in place of any that has its id in the collection.</summary>
    /// <param name="onSaved">Is told of each batch once no crash can lose it.</param>
    /// <exception cref="InputException">A document has no words or is too long. Its batch is not saved.</exception>
    public void Register(
        IEnumerable<CopyDocument> documents, RegisterOptions? options = null, Action<IReadOnlyList<Registration>>? onSaved = null)
    {
        foreach (var batch in Batches(documents))
        {
            var saved = Save(batch, options ?? new RegisterOptions());
            onSaved?.Invoke(saved);
        }
    }

    /// <summary>The registered documents that a text has copied from, with the greatest overlap first.</summary>
    /// <param name="collections">The collections to report from. By default, all.</param>
    /// <exception cref="InputException">The text has more than ten million UTF-16 units.</exception>
    public IReadOnlyList<CopyMatch> Check(
        string text, CopyOptions? options = null, IReadOnlyCollection<string>? collections = null)
    {
        if (text.Length > CopyDocument.MaxLength)
        {
            throw new InputException($"The text cannot be checked. {new CopyDocument("", text).Fault}");
        }

        options ??= new CopyOptions();
        var document = new Document(text);
        var (hits, same) = Snapshot(() => (CandidateSearch.Hits(document, index.Read), texts.WithWordsOf(document)));
        var candidates = options.Method == CopyMethod.Passages
            ? CandidateSearch.WithPassages(hits)
            : CandidateSearch.MostAlike(hits, MostLooseCandidates);
        var sources = same.Union(candidates).Order()
            .Select(number => Snapshot(() => (Text: texts.Read(number), Documents: Select("text = ?2", number))))
            .Where(source => source.Documents.Count > 0)
            .Select(source => (source, source.Text!));
        return
        [
            .. from match in CopyDetector.Compare(document, sources, options)
               from source in match.Source.Documents
               where collections is not { Count: > 0 } || collections.Contains(source.Collection)
               select new CopyMatch(source, match.Source.Text!, match.Evidence),
        ];
    }

    /// <summary>The documents that have not expired, by id.</summary>
    /// <param name="collection">By default, all.</param>
    public IReadOnlyList<Registration> List(string? collection = null) => ListFirst(int.MaxValue, collection);

    /// <summary>The names of the collections that have documents.</summary>
    public IReadOnlyList<string> Collections() =>
        Snapshot(() => database.All("SELECT DISTINCT collection FROM documents ORDER BY 1", row => row.Text(0)));

    /// <summary>The documents with an id: at most one in each collection.</summary>
    public IReadOnlyList<Registration> Find(string id) => Snapshot(() => Select("id = ?2", id));

    /// <summary>Removes documents that <see cref="List"/> or <see cref="Find"/> gave, all or none.</summary>
    public void Remove(IEnumerable<Registration> documents) => Write(released =>
    {
        foreach (var document in documents)
        {
            released.AddRange(Delete("id = ?1 AND collection = ?2", document.Id, document.Collection));
        }
    });

    /// <inheritdoc/>
    public void Dispose()
    {
        lock (database.Gate)
        {
            database.Dispose();
        }
    }

    internal static string Existing(string path) => File.Exists(path)
        ? path
        : throw new InputException($"There is no registry at {path}. Make one with CopyRegistry.Open.");

    internal IReadOnlyList<Registration> ListFirst(int take, string? collection) =>
        Snapshot(() => Select(collection is null ? "true" : "collection = ?2", collection, take));

    private static IEnumerable<List<CopyDocument>> Batches(IEnumerable<CopyDocument> documents)
    {
        var (batch, size, limit) = (new List<CopyDocument>(), 0, FirstBatchCharacters);
        foreach (var document in documents)
        {
            batch.Add(document.Fault is { } fault ? throw new InputException($"{document.Id}: {fault}") : document);
            if ((size += document.Text.Length + document.Id.Length) >= limit)
            {
                yield return batch;
                (batch, size, limit) = ([], 0, Math.Min(2 * limit, MostBatchCharacters));
            }
        }

        if (batch.Count > 0)
        {
            yield return batch;
        }
    }

    private List<Registration> Save(List<CopyDocument> batch, RegisterOptions options)
    {
        var (now, collection) = (time.GetUtcNow(), options.Collection ?? options.Owner ?? RegisterOptions.PublicCollection);
        var expiry = now + options.ExpireAfter;
        Write(released =>
        {
            var postings = new List<Posting>();
            foreach (var (id, text) in batch)
            {
                released.AddRange(Delete("id = ?1 AND collection = ?2", id, collection));
                database.Execute($"INSERT INTO documents({Columns}, text) VALUES (?1, ?2, ?3, ?4, ?5, ?6)",
                    id, collection, options.Owner, now, expiry, texts.Add(new Document(text), postings));
            }

            index.Add(postings);
        });
        return batch.ConvertAll(document => new Registration(document.Id, collection, options.Owner, now, expiry));
    }

    // The change lists the texts that lost a document. Every change also clears away what has expired.
    private void Write(Action<List<long>> change)
    {
        lock (database.Gate)
        {
            using var transaction = database.Begin();
            var released = Delete("expires_at <= ?1", time.GetUtcNow());
            change(released);
            texts.Release(released);
            transaction.Commit();
        }
    }

    private T Snapshot<T>(Func<T> read)
    {
        lock (database.Gate)
        {
            using var snapshot = database.Snapshot();
            return read();
        }
    }

    private List<long> Delete(string condition, params ReadOnlySpan<SqlValue> arguments) =>
        database.All($"DELETE FROM documents WHERE {condition} RETURNING text", row => row.Long(0), arguments);

    private List<Registration> Select(string condition, SqlValue argument, int take = int.MaxValue) => database.All(
        $"SELECT {Columns} FROM documents WHERE {IsLive} AND {condition} ORDER BY id, collection LIMIT ?3",
        row => new Registration(row.Text(0), row.Text(1), row.TextOrNull(2), row.Time(3), row.TimeOrNull(4)),
        time.GetUtcNow(), argument, take);
}
