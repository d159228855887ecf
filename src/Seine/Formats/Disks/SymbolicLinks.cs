namespace Seine.Disks;

internal static class SymbolicLinks
{
    private const int MostHops = 40;

    /// <summary>The full path with every link on the way followed. What it names need not exist.</summary>
    /// <exception cref="InputException">The links form a loop.</exception>
    public static string Resolve(string path)
    {
        var hops = 0;
        return Follow("", Path.GetFullPath(path));

        // A step at a time, since ".." in a link's target leads up from where the link really lies.
        string Follow(string reached, string rest)
        {
            var root = Path.GetPathRoot(rest) ?? "";
            reached = root.Length > 0 ? root : reached;
            foreach (var name in rest[root.Length..].Split([Path.DirectorySeparatorChar, '/']).Where(name => name.Length > 0))
            {
                var next = Path.GetFullPath(Path.Join(reached, name));
                reached = new FileInfo(next).LinkTarget is not { } target ? next
                    : ++hops <= MostHops ? Follow(reached, target)
                    : throw new InputException($"The symbolic links in '{path}' form a loop. Name another path.");
            }

            return reached;
        }
    }
}
