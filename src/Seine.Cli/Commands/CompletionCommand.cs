using System.CommandLine;
using Seine.Cli.Output;

namespace Seine.Cli.Commands;

/// <summary>The scripts ask <c>seine completion --line</c> for the choices, so they never fall behind the commands.</summary>
internal sealed class CompletionCommand : SeineCommand
{
    private static readonly Dictionary<string, string> Scripts = new()
    {
        ["bash"] = """
            _seine() { mapfile -t COMPREPLY < <(seine completion --line "${COMP_LINE:0:COMP_POINT}"); }
            complete -o default -F _seine seine
            """,
        ["zsh"] = """
            _seine() { compadd -- ${(f)"$(seine completion --line "$LBUFFER")"} || _files; }
            compdef _seine seine
            """,
        ["fish"] = "complete -c seine -a '(seine completion --line (commandline -cp))'",
    };

    private readonly Argument<string> shell;
    private readonly Option<string?> line;

    public CompletionCommand() : base("completion", "Print a shell's completion script.", "source <(seine completion bash)")
    {
        shell = AddArgument<string>("SHELL", "The shell. [default: bash]").AcceptOnlyFromAmong([.. Scripts.Keys]);
        shell.Arity = ArgumentArity.ZeroOrOne;
        line = AddOption<string?>("--line", "List what may come at the end of this command line.");
        line.Hidden = true;
    }

    protected override Task<int> RunAsync(ParseResult parsed, CancellationToken interrupted)
    {
        var lines = parsed.GetValue(line) is { } typed
            ? Choices(parsed.RootCommandResult.Command, typed.Split(' '))
            : [Scripts[parsed.GetValue(shell) ?? "bash"]];
        lines.ToList().ForEach(StandardOutput.Line);
        return Task.FromResult(ExitCode.Done);
    }

    /// <summary>None where a file's name may come, which the shell then offers.</summary>
    private static IEnumerable<string> Choices(Command root, string[] words)
    {
        var (before, last) = (words[..^1], words[^1]);
        var command = before.Aggregate(
            root, (parent, word) => parent.Subcommands.FirstOrDefault(child => child.Name == word) ?? parent);
        var values = command.Options.FirstOrDefault(option => option.Name == before.LastOrDefault())?.HelpName?.Split('|');
        var choices = values?.Where(value => value.All(char.IsAsciiLetterLower))
            ?? (last.StartsWith('-') ? command.Options.Where(option => !option.Hidden).Select(option => option.Name)
                : command.Subcommands.Select(child => child.Name));
        return choices.Where(choice => choice.StartsWith(last, StringComparison.Ordinal));
    }
}
