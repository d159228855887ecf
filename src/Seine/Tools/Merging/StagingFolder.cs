using Microsoft.Win32.SafeHandles;
using Seine.Catalog;
using Seine.Disks;

namespace Seine.Merging;

/// <summary>
/// The place inside the output where a merge is built. The catalog is the last thing to move up from it, so the output holds a
/// whole crawl or none.
/// </summary>
internal sealed class StagingFolder : IDisposable
{
    private readonly FolderLayout output;
    private readonly FolderLayout stage;
    private readonly SafeFileHandle outputLock;

    /// <exception cref="InputException">The output holds anything but an unfinished merge.</exception>
    public StagingFolder(string path, IEnumerable<MergeSource> sources)
    {
        (output, stage) = (new FolderLayout(path), new FolderLayout(System.IO.Path.Combine(path, "unfinished-merge")));
        if (output.HoldsCrawl)
        {
            throw new InputException(
                $"{path} already holds a crawl. Name a new folder as the output of Merger.Merge; "
                + "this one can be among the inputs.");
        }

        bool Overlaps(MergeSource source) => source.Layout.Owns(path) || output.Owns(source.Layout.Root) || source.IsIn(stage);
        if (sources.FirstOrDefault(Overlaps) is { } near)
        {
            throw new InputException(
                $"{path} overlaps the files of {near.Layout.Root}. Name another folder as the output of Merger.Merge.");
        }

        if (!Directory.Exists(stage.Root))
        {
            output.RequireOursOrEmpty();
        }

        Durable.CreateFolder(path);
        outputLock = FolderLock.Take(output);
        try
        {
            Clear();
        }
        catch
        {
            outputLock.Dispose();
            throw;
        }
    }

    public string Path => stage.Root;

    /// <exception cref="SeineException">A database is not whole in its own file.</exception>
    public void Publish()
    {
        // Closing a database folds its log into it, and says nothing if the disk has no room for that.
        if (Directory.GetFiles(stage.Root, "*-wal") is [var log, ..])
        {
            throw DiskFault.Failed(log[..^"-wal".Length], "its log could not be folded into it");
        }

        Durable.Move(stage.Warcs, output.Warcs);
        if (File.Exists(stage.Control))
        {
            Durable.Move(stage.Control, output.Control);
        }

        Durable.Move(stage.Catalog, output.Catalog);
    }

    public void Dispose()
    {
        using (outputLock)
        {
            Clear();
        }
    }

    private void Clear()
    {
        // The output's files are cleared away only beside a stage that has handed up its archive and still has its catalog.
        if (stage.HoldsCrawl && !Directory.Exists(stage.Warcs) && !output.HoldsCrawl && Directory.Exists(output.Warcs))
        {
            Durable.Delete(output.Control);
            Durable.Delete(output.Warcs);
        }

        Durable.Delete(stage.Root);
    }
}
