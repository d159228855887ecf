using System.CommandLine;
using System.CommandLine.Parsing;

namespace Seine.Cli;

/// <summary>Says in one message what is wrong with a command line.</summary>
internal static class Misuse
{
    public static string? Of(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        var help = $"See '{PathOf(parsed.CommandResult)} --help'.";

        // A list of URLs or files would otherwise swallow a misspelt flag.
        var loose = parsed.CommandResult.Children.OfType<ArgumentResult>().SelectMany(argument => argument.Tokens)
            .Select(token => token.Value).Concat(parsed.UnmatchedTokens);
        if (parsed.Tokens.All(token => token.Type != TokenType.DoubleDash)
            && loose.FirstOrDefault(text => text is ['-', '-', ..] or ['-', _]) is { } flag)
        {
            var name = flag.Split('=')[0];
            return $"There is no flag {name}. {Spelling.Suggest(name, command.Options.Select(option => option.Name))}{help}";
        }

        if (command.Subcommands.Count > 0 && parsed.UnmatchedTokens is [var word, ..])
        {
            return $"There is no command '{word}'. {Spelling.Suggest(word, command.Subcommands.Select(known => known.Name))}{help}";
        }

        return parsed.Errors is [var error, ..] ? $"{error.Message.ReplaceLineEndings(" ").Replace("\t", "")} {help}" : null;
    }

    private static string PathOf(CommandResult result) =>
        result.Parent is CommandResult parent ? $"{PathOf(parent)} {result.Command.Name}" : result.Command.Name;
}
