using System.Runtime.InteropServices;
using Seine.Similarity.Matching;
using Seine.Storage;

namespace Seine.Duplicates;

/// <summary>
/// The winning texts under their band keys. As rows, each text's twenty-odd keys would dirty as many pages of a B-tree at every
/// commit. So recent keys wait in a hash table, with one blob a commit as their log, until they fill a sorted run that is written
/// once. Look-ups are answered from memory, at about 100 bytes a text. Keys are cut to 32 bits: a clash only adds a candidate.
/// </summary>
internal sealed class StoredBands
{
    private const long Removed = 0;

    private readonly Database database;
    private readonly int textsPerRun;
    private readonly List<BandRun> runs = [];

    // For each run, and last for the recent keys: the text in each slot.
    private readonly List<List<long>> texts = [];
    private readonly List<ulong> recentEntries = [];
    private PostingLists recent = new();
    private (int Texts, int Entries) logged;

    public StoredBands(Database database, int textsPerRun = BandRun.MostTexts)
    {
        (this.database, this.textsPerRun) = (database, textsPerRun);
        foreach (var row in database.Query("SELECT texts, entries FROM band_runs ORDER BY id"))
        {
            texts.Add([.. MemoryMarshal.Cast<byte, long>(row.Bytes(0))]);
            runs.Add(new BandRun([.. MemoryMarshal.Cast<byte, uint>(row.Bytes(1))]));
        }

        texts.Add([]);
        foreach (var row in database.Query("SELECT texts, entries FROM band_log ORDER BY id"))
        {
            RecentTexts.AddRange(MemoryMarshal.Cast<byte, long>(row.Bytes(0)));
            recentEntries.AddRange(MemoryMarshal.Cast<byte, ulong>(row.Bytes(1)));
        }

        recent = new PostingLists(recentEntries.Count);
        recentEntries.ForEach(entry => recent.Add((uint)(entry >> 16), (ushort)entry));
        logged = (RecentTexts.Count, recentEntries.Count);
        foreach (var row in database.Query("SELECT run, slot FROM band_removals"))
        {
            texts[row.Int(0)][row.Int(1)] = Removed;
        }
    }

    private List<long> RecentTexts => texts[^1];

    public IReadOnlyList<long> Bucket(ulong key) =>
        Slots((uint)key)?.ConvertAll(at => texts[at.Run][at.Slot]) ?? (IReadOnlyList<long>)[];

    /// <summary>The keys of one text come one after another.</summary>
    public void Add(ulong key, long text)
    {
        if (RecentTexts is not [.., var last] || last != text)
        {
            if (RecentTexts.Count == textsPerRun)
            {
                Seal();
            }

            RecentTexts.Add(text);
        }

        recent.Add((uint)key, RecentTexts.Count - 1);
        recentEntries.Add(((ulong)(uint)key << 16) | (uint)(RecentTexts.Count - 1));
    }

    /// <summary>Takes a text that is under this key from under all its keys.</summary>
    public void Remove(ulong key, long text)
    {
        foreach (var (run, slot) in Slots((uint)key) ?? [])
        {
            if (texts[run][slot] == text)
            {
                texts[run][slot] = Removed;
                database.Execute("INSERT INTO band_removals VALUES (?1, ?2)", run, slot);
            }
        }
    }

    /// <summary>Must run before each commit.</summary>
    public void Save()
    {
        if (recentEntries.Count > logged.Entries)
        {
            database.Execute(
                "INSERT INTO band_log VALUES (NULL, ?1, ?2)",
                BytesOf(RecentTexts, logged.Texts), BytesOf(recentEntries, logged.Entries));
            logged = (RecentTexts.Count, recentEntries.Count);
        }
    }

    /// <summary>Whether removed texts fill more than a run and most of the index, so that it is worth building again.</summary>
    public static bool IsStale(Database database) => database.Number("SELECT count(*) FROM band_removals") is > BandRun.MostTexts
        and var removed && removed * 2 > database.Number("SELECT count(*) FROM band_runs") * BandRun.MostTexts;

    private static byte[] BytesOf<T>(List<T> items, int from) where T : struct =>
        [.. MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(items)[from..])];

    private List<(int Run, int Slot)>? Slots(uint key)
    {
        List<(int, int)>? found = null;
        void Offer(int run, int slot)
        {
            if (texts[run][slot] != Removed)
            {
                (found ??= []).Add((run, slot));
            }
        }

        foreach (var run in runs)
        {
            run.Prefetch(key);
        }

        foreach (var slot in recent[key])
        {
            Offer(runs.Count, slot);
        }

        for (var run = 0; run < runs.Count; run++)
        {
            foreach (var entry in runs[run].Find(key))
            {
                Offer(run, (ushort)entry);
            }
        }

        return found;
    }

    private void Seal()
    {
        runs.Add(BandRun.Of(CollectionsMarshal.AsSpan(recentEntries)));
        database.Execute("DELETE FROM band_log");
        database.Execute(
            "INSERT INTO band_runs VALUES (?1, ?2, ?3)", runs.Count, BytesOf(RecentTexts, 0), runs[^1].Bytes.ToArray());
        texts.Add([]);
        (recent, logged) = (new PostingLists(recentEntries.Count), default);
        recentEntries.Clear();
    }
}
