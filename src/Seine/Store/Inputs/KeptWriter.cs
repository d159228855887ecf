using System.Text;
using Seine.Disks;
using Seine.Storage;

namespace Seine.Inputs;

/// <summary>
/// Writes the chosen records out unchanged and in order, by reading the inputs again. Files of records in one format are
/// joined into one file. Documents, or a mix of formats, go into a folder under their own names.
/// </summary>
internal sealed class KeptWriter
{
    private readonly InputReader reader;
    private readonly string path;

    /// <summary>Checks the destination, so make this before the long work. Nothing is written yet.</summary>
    /// <param name="path">A file (gzipped if it ends with .gz), a new or empty folder, or <c>-</c> for standard output.</param>
    /// <exception cref="InputException">The records cannot go there.</exception>
    public KeptWriter(InputReader reader, string path)
    {
        (this.reader, this.path) = (reader, path);
        if (Directory.Exists(path) && Directory.EnumerateFileSystemEntries(path).Any())
        {
            throw new InputException($"The folder '{path}' is not empty. Give a new or empty one for the kept records.");
        }

        _ = JoinedFormat();
    }

    /// <summary>Writes the records whose <see cref="InputRecord.Index"/> passes, once the reader has read them all.</summary>
    /// <returns>How many were written.</returns>
    public long Write(Func<long, bool> keep)
    {
        if (reader.Files.FirstOrDefault(file => file.Records > 0 && file.HasChanged) is { } changed)
        {
            throw KeptPart.Changed(changed);
        }

        var (parts, first) = (new List<KeptPart>(), 0L);
        foreach (var file in reader.Files)
        {
            parts.Add(new(reader, file, first, keep));
            first += file.Records;
        }

        try
        {
            if (JoinedFormat() is { } format)
            {
                KeptFile.Write(path, format, parts.FindAll(part => part.File.Records > 0));
            }
            else
            {
                WriteFolder(parts);
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new SeineException($"Cannot write the kept records to '{path}': {error.Message}", error);
        }

        return parts.Sum(part => part.Count);
    }

    /// <summary>The format of the one file that holds everything, or null if a folder is wanted or needed.</summary>
    private InputFormat? JoinedFormat()
    {
        if (Directory.Exists(path) || Path.EndsInDirectorySeparator(path))
        {
            return null;
        }

        var (own, named) = (CommonFormat(), InputFormats.OfName(path));
        if (own is not null && (named ?? own) == own)
        {
            return own;
        }

        // Any text can be listed with its id.
        if ((named == InputFormat.JsonLines || path == "-") && (own is not null || !reader.TakesWholeFiles))
        {
            return InputFormat.JsonLines;
        }

        return named is null && path != "-" && !File.Exists(path) ? null : throw new InputException(own is null
            ? $"These inputs cannot be joined into one file. Give a new folder instead of '{path}'."
            : $"Kept records stay in the format of their input. Give '{path}' the same extension.");
    }

    private InputFormat? CommonFormat()
    {
        var files = reader.Files.Where(file => file.Length > 0).ToList();
        return files.Select(reader.FormatOf).Distinct().ToList() switch
        {
            [] when reader.Files.All(file => !file.WasFound) => InputFormats.OfName(path) ?? InputFormat.JsonLines,
            [InputFormat.Crawl] => InputFormat.JsonLines,
            [var only] when !only.IsDocument() && (only != InputFormat.Csv || HaveOneHeader(files)) => only,
            _ => null,
        };
    }

    private bool HaveOneHeader(List<InputFile> files) =>
        files.Count == 1 || files.Select(Header).Where(header => header is not (null or "")).Distinct().Count() <= 1;

    private string? Header(InputFile file)
    {
        try
        {
            return reader.Revisit(file)
                .Select(piece => Encoding.UTF8.GetString(piece.Raw.Span).Trim('\uFEFF', '\r', '\n'))
                .FirstOrDefault();
        }
        catch (InputException)
        {
            // Reading it will say why.
            return null;
        }
    }

    // A new folder takes its name only when it is whole. One that exists may be a mount point, so it is filled in place.
    private void WriteFolder(List<KeptPart> parts)
    {
        if (Directory.Exists(path))
        {
            Fill(path, parts);
            return;
        }

        var target = SymbolicLinks.Resolve(path);
        var draft = DraftFile.NameFor(target);
        Durable.CreateFolder(draft);
        try
        {
            Fill(draft, parts);
            Durable.Move(draft, target);
        }
        catch
        {
            Durable.Delete(draft);
            throw;
        }
    }

    private void Fill(string folder, List<KeptPart> parts)
    {
        using var documents = new OutputBatch();
        foreach (var part in parts.Where(part => part.Count > 0))
        {
            var path = FreePath(Path.Join(folder, part.File.RelativePath), documents);
            if (reader.FormatOf(part.File) is var format && format.IsDocument())
            {
                using var source = part.File.Open();
                documents.Write(path, source.CopyTo);
            }
            else
            {
                KeptFile.Write(path, format == InputFormat.Crawl ? InputFormat.JsonLines : format, [part]);
            }
        }

        documents.Commit();
    }

    /// <summary>Two inputs may share a name. The later one gets a number before it.</summary>
    private static string FreePath(string wanted, OutputBatch documents)
    {
        var path = wanted;
        for (var number = 2; documents.Exists(path); number++)
        {
            path = Path.Join(Path.GetDirectoryName(wanted), $"{number}-{Path.GetFileName(wanted)}");
        }

        return path;
    }
}
