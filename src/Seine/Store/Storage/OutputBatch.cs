using Seine.Disks;

namespace Seine.Storage;

/// <summary>
/// Writes files through drafts. Their syncs overlap, so that the file system can join them, and each folder is synced
/// once. Every file is whole or as it was, and all are durable after <see cref="Commit"/>.
/// </summary>
internal sealed class OutputBatch : IDisposable
{
    private const int MostOpenFiles = 32;

    private readonly Dictionary<string, DraftFile> drafts = [];
    private readonly HashSet<string> folders = [];

    /// <summary>Whether the path is taken, by this batch or before it.</summary>
    public bool Exists(string path) => drafts.ContainsKey(Key(path)) || Path.Exists(path);

    public void Write(string path, Action<Stream> write)
    {
        if (drafts.Count == MostOpenFiles || drafts.ContainsKey(Key(path)))
        {
            Publish();
        }

        (drafts[Key(path)] = new DraftFile(path, folders)).Fill(write);
    }

    public void Commit()
    {
        Publish();
        foreach (var folder in folders)
        {
            Durable.SyncFolder(folder);
        }
    }

    public void Dispose()
    {
        foreach (var draft in drafts.Values)
        {
            draft.Dispose();
        }
    }

    // Some file systems ignore case, and there two such names would share a draft.
    private static string Key(string path) => OperatingSystem.IsLinux() ? path : path.ToUpperInvariant();

    private void Publish()
    {
        try
        {
            Parallel.ForEach(drafts.Values, draft => draft.Sync());
        }
        catch (AggregateException failures) when (failures.InnerException is SeineException first)
        {
            throw first;
        }

        foreach (var draft in drafts.Values)
        {
            draft.Publish();
        }

        drafts.Clear();
    }
}
