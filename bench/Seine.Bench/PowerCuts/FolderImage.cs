using System.Text;

namespace Seine.Bench.PowerCuts;

/// <summary>A folder's contents in memory, by path. A folder has no bytes, and sorts before what it holds.</summary>
internal sealed class FolderImage() : SortedDictionary<string, byte[]?>(StringComparer.Ordinal)
{
    /// <summary>SQLite writes its log's index through a memory map, and never trusts one that a crash has left.</summary>
    public static bool IsLeftOut(string path) => path.EndsWith("-shm", StringComparison.Ordinal);

    public static FolderImage Of(string root)
    {
        var image = new FolderImage();
        var paths = Directory.GetFileSystemEntries(root, "*", SearchOption.AllDirectories);
        foreach (var path in paths.Where(path => !IsLeftOut(path)))
        {
            image[Path.GetRelativePath(root, path)] = File.Exists(path) ? File.ReadAllBytes(path) : null;
        }

        return image;
    }

    public void WriteTo(string root)
    {
        Directory.CreateDirectory(root);
        foreach (var (path, bytes) in this)
        {
            if (bytes is null)
            {
                Directory.CreateDirectory(Path.Combine(root, path));
            }
            else
            {
                File.WriteAllBytes(Path.Combine(root, path), bytes);
            }
        }
    }

    public bool Has(string path, byte[]? bytes) => TryGetValue(path, out var own) && own.AsSpan().SequenceEqual(bytes);

    /// <summary>Equal for equal images. A collision only passes over a state.</summary>
    public int Fingerprint()
    {
        var hash = new HashCode();
        foreach (var (path, bytes) in this)
        {
            hash.AddBytes(Encoding.UTF8.GetBytes(path));
            hash.Add(bytes?.Length);
            hash.AddBytes(bytes);
        }

        return hash.ToHashCode();
    }
}
