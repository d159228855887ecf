using Seine.Inputs;
using Seine.Similarity.Methods;
using Seine.Similarity.Text;

namespace Seine.Deduplication;

/// <summary>What a job needs of each record, by its index. Texts and ids wait in temporary files.</summary>
internal sealed class RecordStore : IDisposable
{
    private readonly DedupOptions options;

    /// <summary>Finds the input files. Nothing is read until <see cref="Fill"/>.</summary>
    public RecordStore(IEnumerable<string> inputs, DedupOptions options, CancellationToken cancellation)
    {
        var byField = options.Keep is KeepRule.Max or KeepRule.Min;
        Require.That(
            !byField || !string.IsNullOrEmpty(options.Input.RankField),
            "Name the field that ranks the records, in InputOptions.RankField.");
        Require.That(
            !options.FilesOnly || options.Method is ExactMethod,
            "Only the exact method compares whole files. Set DedupOptions.Method to an ExactMethod.");

        this.options = options;
        Ranking = options.Keep == KeepRule.First ? null : new Ranking(options.Keep);
        var rankField = byField ? options.Input.RankField : null;
        var input = options.Input with { WholeFiles = options.Method is ExactMethod, RankField = rankField };
        Reader = new InputReader(inputs, input, Report, cancellation);
        foreach (var file in Reader.Files.Where(_ => options.FilesOnly))
        {
            file.Format ??= InputFormat.Bytes;
        }
    }

    public InputReader Reader { get; }

    public IEnumerable<string> Paths => Reader.Files.Select(file => file.StoredAt);

    public TextSpool Texts { get; } = new();

    public TextSpool Ids { get; } = new();

    public Ranking? Ranking { get; }

    public int Skipped { get; private set; }

    public void Fill(CancellationToken cancellation)
    {
        var fileKeys = new FileKeys(Reader.Files, options.Method is ExactMethod { CompareBytes: true }, cancellation);
        foreach (var record in Reader.Read())
        {
            cancellation.ThrowIfCancellationRequested();
            if (record.WholeFile is { } file)
            {
                Texts.Add(fileKeys.KeyOf(file));
            }
            else
            {
                Texts.Add(record.Utf8.Span);
            }

            Ids.Add(record.Id);
            Ranking?.Add(record);
            options.OnProgress?.Invoke(new("Reading", Reader.BytesRead, Reader.TotalBytes));
        }

        if (Ranking?.UnreadableValue is var (id, value))
        {
            var message = $"Its '{options.Input.RankField}' is '{value}', which is no clear number or date. "
                + "Such values are ranked as text, below the clear ones, such as 1234.5 and 2024-01-31.";
            Report(new InputProblem($"record {id}", 0, message) { IsWarning = true });
        }
    }

    public void Dispose()
    {
        Reader.Dispose();
        Texts.Dispose();
        Ids.Dispose();
    }

    private void Report(InputProblem problem)
    {
        Skipped += problem.IsWarning ? 0 : 1;
        options.OnProblem?.Invoke(problem);
    }
}
