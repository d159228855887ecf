using Seine.Copies;
using Seine.Inputs;

namespace Seine.Web.Requests;

/// <summary>Reads the documents of a request as the command line reads files. If one cannot be read, none is used.</summary>
internal static class Uploads
{
    public const int MostBytes = 20 << 20;

    private const int MostDocuments = 1_000;

    // A compressed file holds far more than its size says.
    private const long MostCharacters = 2L * MostBytes;

    public static List<CopyDocument> Read(RequestContext context, string name, string? text)
    {
        List<CopyDocument> documents = [];
        var (request, characters) = (context.Http.Request, 0L);
        var files = request.HasFormContentType ? request.Form.Files.Where(file => file.FileName.Length > 0) : [];
        foreach (var document in files.SelectMany(Read).Concat(text is null ? [] : [new CopyDocument(name, text)]))
        {
            documents.Add(document.Fault is { } fault ? throw new InputException($"{document.Id}: {fault}") : document);
            if (documents.Count > MostDocuments || (characters += document.Text.Length) > MostCharacters)
            {
                throw new HttpStatusException(
                    413, "One request takes 1,000 documents and 40 million characters. 'seine copies' takes more.");
            }
        }

        return documents is [] ? throw new InputException("Paste a text, or choose a file.") : documents;
    }

    private static IEnumerable<CopyDocument> Read(IFormFile file)
    {
        // Of the sender's name for the file, only the letters of its extensions reach the disk.
        var extensions = file.FileName.Split('.').Skip(1).TakeLast(2)
            .Where(part => part.Length is > 0 and < 10 && part.All(char.IsAsciiLetterOrDigit));
        var folder = Directory.CreateTempSubdirectory("seine-upload-");
        var path = Path.Combine(folder.FullName, string.Join('.', extensions.Prepend("upload")));
        string Named(string text) => text.Replace(path, file.FileName, StringComparison.Ordinal);

        try
        {
            using (var saved = File.Create(path))
            {
                file.CopyTo(saved);
            }

            using var documents = CopyDocument.Read([path], new InputOptions(), Refuse).GetEnumerator();
            while (Explained(documents.MoveNext, message => Reworded(Named(message))))
            {
                yield return documents.Current with { Id = Named(documents.Current.Id) };
            }
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    // An upload has no way to name another field.
    private static string Reworded(string message) => message
        .Replace("Name one with InputOptions.TextField", "Rename one to text", StringComparison.Ordinal)
        .Replace(", and InputOptions.TextField", "", StringComparison.Ordinal);

    private static void Refuse(InputProblem problem) => _ = problem.IsWarning ? 0 : throw new InputException($"{problem}");

    private static bool Explained(Func<bool> step, Func<string, string> reword)
    {
        try
        {
            return step();
        }
        catch (InputException error)
        {
            throw new InputException(reword(error.Message), error);
        }
    }
}
