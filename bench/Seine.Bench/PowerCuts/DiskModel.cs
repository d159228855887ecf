using System.Runtime.InteropServices;

namespace Seine.Bench.PowerCuts;

/// <summary>What becomes of the changes that were not synced.</summary>
internal enum Loss
{
    /// <summary>All of them are there, as after a kill.</summary>
    Nothing,
    Everything,

    /// <summary>The names are there, without the bytes.</summary>
    Bytes,

    /// <summary>The bytes are there, without the names.</summary>
    Names,

    /// <summary>Those after some point are gone.</summary>
    Tail,

    /// <summary>Any of them may be gone, whatever came later.</summary>
    Reordered,

    /// <summary>The same, and a write may have left only some of its sectors, with noise past the old end of the file.</summary>
    Torn,
}

/// <summary>
/// Builds the states that a power cut could leave of a trace, promising no more than POSIX does. A write is safe once its file is
/// synced, and a name once its folder is. A rename happens whole or not at all. The writes that a failed sync covered are never
/// safe, since Linux marks their pages clean. The method follows SQLite's crash tests, and Pillai et al., "All File Systems Are
/// Not Created Equal".
/// </summary>
internal sealed class DiskModel
{
    private const int Sector = 512;
    private const int Root = 0;

    private readonly List<Node> nodes = [new(null)];
    private readonly List<Change> changes = [];

    public DiskModel(FolderImage before, IReadOnlyList<DiskEvent> events)
    {
        foreach (var (path, bytes) in before)
        {
            Link(-1, path, Add(bytes)).SafeAfter = -1;
        }

        nodes.ForEach(node => node.Unsynced.Clear());
        foreach (var (index, each) in events.Index().Where(each => !FolderImage.IsLeftOut(each.Item.Path)))
        {
            Follow(index, each);
        }
    }

    /// <summary>The folder after a cut that came when so many events had happened.</summary>
    public FolderImage Cut(int point, Loss loss, Random random)
    {
        var past = changes.TakeWhile(change => change.Index < point).ToList();
        var unsynced = past.FindAll(change => change.SafeAfter >= point);
        var tail = unsynced.Count == 0 ? 0 : unsynced[random.Next(unsynced.Count)].Index;
        var share = random.GetItems([0.2, 0.5, 0.9, 0.99], 1)[0];
        bool Survives(Change change) => change.SafeAfter < point || loss switch
        {
            Loss.Nothing => true,
            Loss.Everything => false,
            Loss.Bytes => change.Content is null,
            Loss.Names => change.Content is not null,
            Loss.Tail => change.Index < tail,
            _ => random.NextDouble() < (change.Content is null ? 0.6 : share),
        };

        var names = new Dictionary<Entry, int>();
        var files = nodes.ConvertAll(node => node.Bytes is null ? null : new List<byte>(node.Bytes));
        foreach (var change in past)
        {
            var survives = Survives(change);
            if (change.Content is { } content && (survives || loss == Loss.Torn))
            {
                Apply(content, files[change.Node]!, survives ? null : random);
            }
            else if (survives)
            {
                if (change.From is { } from && names.GetValueOrDefault(from) == change.Node)
                {
                    names.Remove(from);
                }

                if (change.To is { } to)
                {
                    names[to] = change.Node;
                }
            }
        }

        var image = new FolderImage();
        var children = names.ToLookup(name => name.Key.Folder);
        List(Root, "");
        return image;

        void List(int folder, string prefix)
        {
            foreach (var (entry, node) in children[folder])
            {
                image[prefix + entry.Name] = files[node]?.ToArray();
                List(node, $"{prefix}{entry.Name}/");
            }
        }
    }

    /// <param name="tearing">If given, it chooses the sectors that reach the disk.</param>
    private static void Apply(DiskEvent content, List<byte> file, Random? tearing)
    {
        var (start, oldLength) = ((int)content.Offset, file.Count);
        var end = start + content.Data.Length;
        if (content.Kind == EventKind.Truncate ? tearing is null : end > oldLength)
        {
            CollectionsMarshal.SetCount(file, end);
            var added = CollectionsMarshal.AsSpan(file)[Math.Min(oldLength, end)..];
            added.Clear();
            tearing?.NextBytes(added[Math.Max(0, start - oldLength)..]);
        }

        for (int at = start, next; at < end; at = next)
        {
            next = tearing is null ? end : Math.Min(end, (at / Sector + 1) * Sector);
            if (tearing?.Next(2) != 0)
            {
                content.Data.AsSpan(at - start, next - at).CopyTo(CollectionsMarshal.AsSpan(file)[at..]);
            }
        }
    }

    private void Follow(int index, DiskEvent each)
    {
        switch (each.Kind)
        {
            case EventKind.CreateFile or EventKind.CreateFolder:
                Link(index, each.Path, Add(each.Kind == EventKind.CreateFile ? [] : null));
                break;
            case EventKind.Rename or EventKind.Remove:
                var (from, node) = (EntryOf(each.Path), Find(each.Path));
                nodes[from.Folder].Names.Remove(from.Name);
                _ = each.Kind == EventKind.Rename
                    ? Link(index, each.Text, node, from)
                    : Note(from.Folder, new(index, node, From: from));
                break;
            case EventKind.Write or EventKind.Truncate:
                Note(Find(each.Path), new(index, Find(each.Path), Content: each));
                break;
            case EventKind.Sync:
                nodes[Find(each.Path)].Unsynced.ForEach(change => change.SafeAfter = index);
                nodes[Find(each.Path)].Unsynced.Clear();
                break;
            case EventKind.FailedSync:
                nodes[Find(each.Path)].Unsynced.RemoveAll(change => change.Content?.Kind == EventKind.Write);
                break;
        }
    }

    private int Add(byte[]? bytes)
    {
        nodes.Add(new(bytes));
        return nodes.Count - 1;
    }

    private Change Link(int index, string path, int node, Entry? from = null)
    {
        var to = EntryOf(path);
        nodes[to.Folder].Names[to.Name] = node;
        return Note(to.Folder, new(index, node, from, to));
    }

    private Change Note(int syncedBy, Change change)
    {
        changes.Add(change);
        nodes[syncedBy].Unsynced.Add(change);
        return change;
    }

    private int Find(string path) =>
        path.Split('/', StringSplitOptions.RemoveEmptyEntries).Aggregate(Root, (folder, name) => nodes[folder].Names[name]);

    private Entry EntryOf(string path) => new(Find(Path.GetDirectoryName(path)!), Path.GetFileName(path));

    private readonly record struct Entry(int Folder, string Name);

    /// <summary>A file with the bytes that it began with, or a folder with the names that the process sees in it.</summary>
    private sealed record Node(byte[]? Bytes)
    {
        public Dictionary<string, int> Names { get; } = [];

        public List<Change> Unsynced { get; } = [];
    }

    private sealed record Change(int Index, int Node, Entry? From = null, Entry? To = null, DiskEvent? Content = null)
    {
        /// <summary>The index of the sync that covers it.</summary>
        public int SafeAfter { get; set; } = int.MaxValue;
    }
}
