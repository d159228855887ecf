using System.CommandLine;
using System.CommandLine.Parsing;

namespace Seine.Cli;

/// <summary>Says in one message what is wrong with a command line.</summary>
internal static class UsageErrors
{
    public static string? Of(ParseResult parsed) =>
        (UnknownFlag(parsed) ?? UnknownCommand(parsed) ?? parsed.Errors.Select(Describe).FirstOrDefault()) is { } fault
            ? $"{fault.TrimEnd()} See '{PathOf(parsed.CommandResult)} --help'."
            : null;

    // A list of URLs or files would otherwise swallow a misspelt flag.
    private static string? UnknownFlag(ParseResult parsed)
    {
        var loose = parsed.CommandResult.Children.OfType<ArgumentResult>().SelectMany(argument => argument.Tokens)
            .Select(token => token.Value).Concat(parsed.UnmatchedTokens);
        var known = parsed.CommandResult.Command.Options.Select(option => option.Name);
        return parsed.Tokens.All(token => token.Type != TokenType.DoubleDash)
            && loose.FirstOrDefault(text => text is ['-', '-', ..] or ['-', _])?.Split('=')[0] is { } name
                ? $"There is no flag {name}. {Spelling.Suggest(name, known)}"
                : null;
    }

    private static string? UnknownCommand(ParseResult parsed)
    {
        var known = parsed.CommandResult.Command.Subcommands.Select(command => command.Name).ToList();
        return known is [] ? null
            : parsed.UnmatchedTokens is [var word, ..] ? $"There is no command '{word}'. {Spelling.Suggest(word, known)}"
            : parsed.Errors is [] ? null
            : $"Name one of {string.Join(", ", known)}.";
    }

    // The parser's own messages name .NET types, and do not say which argument is missing.
    private static string Describe(ParseError error) => error.SymbolResult switch
    {
        ArgumentResult { Parent: CommandResult, Tokens: [] } missing => $"{missing.Argument.Name} is missing.",
        { Tokens: [.., var token] } result when error.Message.Contains("'System.", StringComparison.Ordinal) =>
            $"{NameOf(result)}: '{token.Value}' is not {Expected(error.Message)}.",
        _ => error.Message.ReplaceLineEndings(" ").Replace("\t", ""),
    };

    private static string Expected(string message) =>
        message.Contains(nameof(Boolean), StringComparison.Ordinal) ? "true or false"
        : message.Contains(nameof(Double), StringComparison.Ordinal) ? "a number"
        : "a whole number";

    private static string? NameOf(SymbolResult result) =>
        (result as OptionResult ?? result.Parent as OptionResult)?.Option.Name ?? (result as ArgumentResult)?.Argument.Name;

    private static string PathOf(CommandResult result) =>
        result.Parent is CommandResult parent ? $"{PathOf(parent)} {result.Command.Name}" : result.Command.Name;
}
