using Seine.Inputs;
using Seine.Similarity.Copies;

namespace Seine.Copies;

/// <summary>A text to register or to check.</summary>
public sealed record CopyDocument(string Id, string Text)
{
    /// <summary>The most UTF-16 units that a text may have: several long books.</summary>
    internal const int MaxLength = 10_000_000;

    /// <summary>Why this cannot be registered, or null.</summary>
    internal string? Fault =>
        Text.Length > MaxLength ? $"It has {Text.Length:N0} characters and the limit is {MaxLength:N0}. Split it."
        : WordSpans.Any(Text) ? null
        : "It is empty: it has no words.";

    /// <summary>
    /// Streams the documents of files, folders, crawl folders and standard input (<c>-</c>). One that is unreadable, empty or
    /// too long is reported, and the rest go on.
    /// </summary>
    /// <exception cref="InputException">At once if an input does not exist, and at the end if none held a document.</exception>
    public static IEnumerable<CopyDocument> Read(
        IReadOnlyList<string> inputs, InputOptions options, Action<InputProblem> onProblem)
    {
        return inputs.FirstOrDefault(input => !IsInput(input)) is { } missing
            ? throw new InputException($"{missing} does not exist. Check the path.")
            : Documents();

        IEnumerable<CopyDocument> Documents()
        {
            var any = false;
            foreach (var input in inputs)
            {
                using var records = InputReader.Read([input], options, onProblem).GetEnumerator();
                while (MoveNext(records, input, inputs.Count == 1 ? null : onProblem))
                {
                    var document = new CopyDocument(records.Current.Id, records.Current.Text);
                    if (document.Fault is { } fault)
                    {
                        var namesItsFile = document.Id.StartsWith(input, StringComparison.Ordinal);
                        onProblem(new(namesItsFile ? document.Id : $"{input}: {document.Id}", 0, fault));
                        continue;
                    }

                    any = true;
                    yield return document;
                }
            }

            if (!any)
            {
                throw new InputException("The input holds no document with words. Check the files, and InputOptions.TextField.");
            }
        }
    }

    internal static bool IsInput(string path) => path == "-" || Path.Exists(path);

    private static bool MoveNext(IEnumerator<InputRecord> records, string input, Action<InputProblem>? onProblem)
    {
        try
        {
            return records.MoveNext();
        }
        catch (InputException error) when (onProblem is not null)
        {
            onProblem(new(input, 0, error.Message.Replace($"{input}: ", "", StringComparison.Ordinal)));
            return false;
        }
    }
}
