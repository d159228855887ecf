using Seine.Charsets;

namespace Seine.Inputs;

/// <summary>One pass over one file.</summary>
internal sealed class InputScan(InputFile file, InputOptions options, Action<InputProblem> onProblem) : IDisposable
{
    private const int FieldsListed = 30;
    private static readonly string[] Properties = ["InputOptions.TextField", "InputOptions.IdField", "InputOptions.RankField"];

    public InputFile File => file;

    public InputOptions Options => options;

    public Action<InputProblem> OnProblem => onProblem;

    public Stream Stream { get; } = file.Open();

    public TextFile OpenText() => new(Stream, options.Encoding is { } label ? Charset.FromLabel(label) : null);

    public string IdOr(string? id, long line) => string.IsNullOrEmpty(id) ? $"{file.Path}:{line}" : id;

    public void Report(long line, string message) => onProblem(new(file.Path, line, message));

    public InputException Refusal(string message, Exception? cause = null) =>
        new(new InputProblem(file.Path, 0, message).ToString(), cause);

    /// <summary>Says that one of <see cref="InputOptions.Fields"/> is not among those that the file has.</summary>
    public string DescribeMissing(int field, IEnumerable<string> present)
    {
        var names = present.Where(name => name.Length > 0)
            .Distinct()
            .Select(name => name.Length > 40 ? $"{name[..40]}..." : name)
            .ToList();
        var list = string.Join(", ", names.Take(FieldsListed)) + (names.Count > FieldsListed ? ", ..." : "");
        return $"There is no field '{options.Fields[field]}'. The fields are: {list}. Name one with {Properties[field]}.";
    }

    /// <summary>The places of the text, id and rank among a table's columns, or -1 for one that is not needed.</summary>
    public int[] FindColumns(string[] names) =>
    [
        .. options.Fields
            .Select(name => CsvHeader.IndexOf(names, name))
            .Select((at, field) => at < 0 && options.Expects(field) ? throw Refusal(DescribeMissing(field, names)) : at),
    ];

    public void Dispose() => Stream.Dispose();
}
