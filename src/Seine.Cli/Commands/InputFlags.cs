using System.CommandLine;
using Seine.Inputs;

namespace Seine.Cli.Commands;

/// <summary>The INPUT argument, and the flags that say how to read it.</summary>
internal sealed class InputFlags
{
    private readonly Argument<string[]> paths = new("INPUT")
    {
        Description = "Files or folders of JSON Lines, CSV, Parquet, WARC, text, HTML or PDF; crawl folders; or -.",
    };

    private readonly Option<string?> textField = Named("--text-field", "The field with a record's text. The default is text.");
    private readonly Option<string?> idField = Named("--id-field", "The field with a record's id. The default is id.");
    private readonly Option<string?> encoding =
        Named("--encoding", "Of text with no byte-order mark. By default it is detected.");

    public InputFlags(Command command, bool required = true)
    {
        paths.Arity = required ? ArgumentArity.OneOrMore : ArgumentArity.ZeroOrMore;
        command.Add(paths);
        Array.ForEach([textField, idField, encoding], command.Add);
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

    private static Option<string?> Named(string name, string description) =>
        new(name) { Description = description, HelpName = "NAME" };
}
