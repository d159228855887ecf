using System.CommandLine;
using Seine.Inputs;

namespace Seine.Cli.Commands;

/// <summary>The INPUT argument, and the flags that say how to read it.</summary>
internal sealed class InputFlags
{
    private readonly Argument<string[]> paths;
    private readonly Option<string?> textField;
    private readonly Option<string?> idField;
    private readonly Option<string?> encoding;

    public InputFlags(SeineCommand command, bool required = true)
    {
        paths = command.AddArgument<string[]>(
            "INPUT", "Files or folders of JSON Lines, CSV, Parquet, WARC, text, HTML or PDF; crawl folders; or -.");
        paths.Arity = required ? ArgumentArity.OneOrMore : ArgumentArity.ZeroOrMore;
        textField = command.AddOption<string?>("--text-field", "The field with a record's text. [default: text]", "NAME");
        idField = command.AddOption<string?>("--id-field", "The field with a record's id. [default: id]", "NAME");
        encoding = command.AddOption<string?>("--encoding", "Of text with no byte-order mark. [default: detected]", "NAME");
    }

    public string[] Paths(ParseResult parsed) => parsed.GetValue(paths) ?? [];

    public InputOptions Options(ParseResult parsed)
    {
        var defaults = new InputOptions();
        return new InputOptions
        {
            TextField = parsed.GetValue(textField) ?? defaults.TextField,
            IdField = parsed.GetValue(idField) ?? defaults.IdField,
            Encoding = parsed.GetValue(encoding),
        };
    }
}
