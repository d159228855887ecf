using Seine.Charsets;

namespace Seine.Inputs;

/// <summary>
/// Streams the records of files and folders of JSON Lines, CSV, Parquet, WARC, text, HTML and PDF, of crawl folders and of
/// standard input. Every reading gives the same records in the same order, and only the first reports problems.
/// </summary>
internal sealed class InputReader : IDisposable
{
    private readonly InputFinder finder;
    private readonly InputOptions options;
    private Action<InputProblem> onProblem;

    /// <exception cref="InputException">An input does not exist or cannot be opened.</exception>
    public InputReader(
        IEnumerable<string> inputs, InputOptions options, Action<InputProblem> onProblem,
        CancellationToken cancellation = default)
    {
        if (options.Encoding is { } label && Charset.FromLabel(label) is null)
        {
            throw new InputException($"'{label}' is not a known encoding. Use a name such as utf-8, windows-1252 or shift_jis.");
        }

        (this.options, this.onProblem, finder) = (options, onProblem, new(onProblem, cancellation));
        try
        {
            Files = finder.Find([.. inputs]);
            TotalBytes = Files.Sum(file => file.Length);
        }
        catch
        {
            finder.Dispose();
            throw;
        }
    }

    public IReadOnlyList<InputFile> Files { get; }

    public bool TakesWholeFiles => options.WholeFiles;

    /// <summary>The size of all the files as they are stored.</summary>
    public long TotalBytes { get; }

    /// <summary>How far the current reading has come towards <see cref="TotalBytes"/>.</summary>
    public long BytesRead { get; private set; }

    /// <summary>Reads the inputs once.</summary>
    public static IEnumerable<InputRecord> Read(IEnumerable<string> inputs, InputOptions options, Action<InputProblem> onProblem)
    {
        using var reader = new InputReader(inputs, options, onProblem);
        foreach (var record in reader.Read())
        {
            yield return record;
        }
    }

    /// <exception cref="InputException">A file that was named, or every file of a folder, cannot be read as records.</exception>
    public IEnumerable<InputRecord> Read()
    {
        var (index, done) = (0L, 0L);
        var refusals = new List<InputException>();
        foreach (var file in Files)
        {
            var first = index;
            foreach (var piece in Pieces(file, done, refusals.Add))
            {
                if (piece.Record is { } record)
                {
                    record.Index = index++;
                    yield return record;
                }
            }

            file.Records = index - first;
            BytesRead = done += file.Length;
        }

        onProblem = _ => { };
        if (index == 0 && refusals.Count > 0)
        {
            throw refusals[0];
        }
    }

    /// <summary>A file's format, or <see cref="InputFormat.Bytes"/> if it cannot be opened.</summary>
    public InputFormat FormatOf(InputFile file)
    {
        try
        {
            using var scan = file.Format is null ? new InputScan(file, options, onProblem) : null;
            return file.Format ??= InputFormats.Detect(scan!);
        }
        catch (InputException)
        {
            return InputFormat.Bytes;
        }
    }

    /// <summary>Reads one file again, with all that stands between its records, and reports nothing.</summary>
    public IEnumerable<InputPiece> Revisit(InputFile file)
    {
        using var scan = new InputScan(file, options, _ => { });
        foreach (var piece in Read(scan))
        {
            yield return piece;
        }
    }

    public void Dispose() => finder.Dispose();

    /// <exception cref="InputException">The file as a whole cannot be read.</exception>
    private static IEnumerable<InputPiece> Read(InputScan scan) => scan.File.Format switch
    {
        InputFormat.JsonLines => JsonLinesSource.Read(scan),
        InputFormat.Csv => CsvSource.Read(scan),
        InputFormat.Parquet => ParquetSource.Read(scan),
        InputFormat.Warc => WarcSource.Read(scan),
        InputFormat.Crawl => CrawlSource.Read(scan),
        _ => DocumentSource.Read(scan),
    };

    private IEnumerable<InputPiece> Pieces(InputFile file, long bytesBefore, Action<InputException> onRefusal)
    {
        using var pieces = Scan(file, bytesBefore).GetEnumerator();
        for (var started = false; ; started = true)
        {
            InputException? refusal = null;
            try
            {
                if (!pieces.MoveNext())
                {
                    yield break;
                }
            }
            catch (InputException error) when (file.WasFound)
            {
                refusal = error;
            }

            if (refusal is null)
            {
                yield return pieces.Current;
            }
            else if (options.WholeFiles && !started && file.Format is not (null or InputFormat.Bytes))
            {
                // A table without the text field is a file like any other.
                file.Format = InputFormat.Bytes;
                yield return DocumentSource.Whole(file);
            }
            else
            {
                onRefusal(refusal);
                onProblem(new(file.Path, 0, refusal.Message.Replace($"{file.Path}: ", "", StringComparison.Ordinal)));
            }
        }
    }

    private IEnumerable<InputPiece> Scan(InputFile file, long bytesBefore)
    {
        FormatOf(file);
        using var scan = new InputScan(file, options, onProblem);
        foreach (var piece in Read(scan))
        {
            BytesRead = bytesBefore + Math.Min(scan.Stream.Position, file.Length);
            yield return piece;
        }
    }
}
