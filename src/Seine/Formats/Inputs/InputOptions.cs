namespace Seine.Inputs;

/// <summary>How records are taken from files. A dot in a field's name steps into a nested object.</summary>
public sealed record InputOptions
{
    /// <summary>The field or column that holds a record's text. The default is <c>text</c>.</summary>
    public string TextField { get; init; } = "text";

    /// <summary>The field that holds a record's id. The default is <c>id</c>. A record without one is <c>file:line</c>.</summary>
    public string IdField { get; init; } = "id";

    /// <summary>A field to rank records by, or null, the default.</summary>
    public string? RankField { get; init; }

    /// <summary>
    /// Takes each file that holds no records as its bytes, whatever they are, instead of reading its text. Off by default.
    /// </summary>
    public bool WholeFiles { get; init; }

    /// <summary>
    /// The encoding of text that has no byte-order mark, such as <c>windows-1251</c>. By default it is detected.
    /// </summary>
    public string? Encoding { get; init; }

    /// <summary>The text, id and rank fields, in that order.</summary>
    internal string?[] Fields => [TextField, IdField, RankField];

    /// <summary>Whether a file that lacks one of <see cref="Fields"/> shows a mistake. Only the default id is optional.</summary>
    internal bool Expects(int field) => Fields[field] is { } name && (field, name) != (1, "id");
}
