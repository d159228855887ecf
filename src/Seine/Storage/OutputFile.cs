namespace Seine.Storage;

/// <summary>
/// A file that takes its name only when it is whole, so that a failure or a kill never destroys the one before it.
/// </summary>
internal static class OutputFile
{
    public static void Write(string path, Action<Stream> write)
    {
        if (Directory.Exists(path))
        {
            throw new InputException($"{path} is a folder. Name a file to write.");
        }

        // A device, a pipe or a link must be written through, and not replaced.
        var inPlace = new FileInfo(path) is { Exists: true, Length: 0 } or { LinkTarget: not null };
        var draft = inPlace ? path : $"{path}.{Environment.ProcessId}.part";
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path)) ?? ".");
        try
        {
            using (var file = new FileStream(draft, FileMode.Create, FileAccess.Write, FileShare.ReadWrite, 1 << 16))
            {
                write(file);
            }

            if (!inPlace)
            {
                File.Move(draft, path, overwrite: true);
            }
        }
        catch when (!inPlace && File.Exists(draft))
        {
            File.Delete(draft);
            throw;
        }
    }
}
