using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using Seine.Cli.Commands;
using Seine.Cli.Output;

namespace Seine.Cli;

/// <summary>Parses the arguments, runs the command, and turns whatever goes wrong into one message and an exit code.</summary>
internal static class CommandRunner
{
    public static async Task<int> RunAsync(Command root, string[] arguments)
    {
        root.Options.Add(new HelpOption { Action = new HelpWithExamples() });
        root.Options.Add(new VersionOption());
        arguments = arguments is [] or ["help", ..] ? [.. arguments.Skip(1), "--help"] : arguments;
        var parsed = root.Parse(arguments, new() { ResponseFileTokenReplacer = null });
        if (parsed.Action is not HelpWithExamples && UsageErrors.Of(parsed) is { } usageError)
        {
            Messages.Error(usageError);
            return ExitCode.BadInput;
        }

        using var interruption = new Interruption();
        StandardOutput.Interrupted = interruption.Token;
        try
        {
            var invocation =
                new InvocationConfiguration { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null };
            var code = await parsed.InvokeAsync(invocation, interruption.Token);
            StandardOutput.Flush();
            return code;
        }
        catch (OperationCanceledException) when (interruption.Token.IsCancellationRequested)
        {
            return ExitCode.Interrupted;
        }
        catch (IOException e) when (StandardOutput.IsClosedPipe(e))
        {
            return ExitCode.Done;
        }
        catch (Exception e)
        {
            var expected = e is SeineException or IOException or UnauthorizedAccessException;
            Messages.Error(expected ? e.Message : $"{e.Message} This is a fault in Seine; SEINE_DEBUG=1 shows where.");
            if (Environment.GetEnvironmentVariable("SEINE_DEBUG") is "1")
            {
                await Console.Error.WriteLineAsync(e.ToString());
            }

            return e is InputException or FileNotFoundException or DirectoryNotFoundException
                ? ExitCode.BadInput
                : ExitCode.Failed;
        }
    }

    private sealed class HelpWithExamples : SynchronousCommandLineAction
    {
        public override bool ClearsParseErrors => true;

        public override int Invoke(ParseResult parseResult)
        {
            var code = new HelpAction().Invoke(parseResult);
            var examples = ExamplesOf(parseResult.CommandResult.Command);
            Console.WriteLine($"Examples:\n{string.Concat(examples.Select(example => $"  {example}\n"))}");
            return code;
        }

        /// <summary>A group shows one example for each of its first few commands.</summary>
        private static IEnumerable<string> ExamplesOf(Command command) =>
            (command as SeineCommand)?.Examples ?? command.Subcommands.Take(5).Select(child => ExamplesOf(child).First());
    }
}
