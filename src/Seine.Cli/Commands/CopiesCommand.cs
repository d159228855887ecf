using System.CommandLine;
using Seine.Cli.Output;
using Seine.Copies;
using Seine.Inputs;
using Seine.Units;

namespace Seine.Cli.Commands;

/// <summary>What the commands on a registry of originals share.</summary>
internal abstract class CopiesCommand : SeineCommand
{
    private readonly Argument<string> registry;
    private readonly Option<bool> json;
    private int skipped;

    protected CopiesCommand(string name, string description, params string[] examples) : base(name, description, examples)
    {
        registry = AddArgument<string>("REGISTRY", "The file of registered originals.");
        json = AddJsonFlag();
    }

    /// <summary>The end of a summary.</summary>
    protected string Skipped => skipped == 0 ? "" : $" Skipped {skipped:N0}, as the warnings say.";

    public static Command Group() => new("copies", "Register originals, and find the documents that copy from them.")
    {
        new CopiesRegisterCommand(),
        new CopiesCheckCommand(),
        new CopiesListCommand(),
        new CopiesRemoveCommand(),
    };

    protected sealed override Task<int> RunAsync(ParseResult parsed, CancellationToken interrupted)
    {
        Run(parsed.GetRequiredValue(registry), parsed, interrupted);
        return Task.FromResult(ExitCode.Done);
    }

    protected abstract void Run(string path, ParseResult parsed, CancellationToken interrupted);

    protected bool WantsJson(ParseResult parsed) => parsed.GetValue(json);

    protected IEnumerable<CopyDocument> Documents(string[] paths, InputOptions options, CancellationToken interrupted) =>
        CopyDocument.Read(paths, options, problem =>
        {
            skipped += problem.IsWarning ? 0 : 1;
            Messages.Warn(problem.ToString());
        }).Select(document => interrupted.IsCancellationRequested ? throw new OperationCanceledException(interrupted) : document);

    /// <summary>Prints what has happened to documents, at once: a line that was printed is a promise.</summary>
    protected void Announce(string action, IEnumerable<Registration> documents, ParseResult parsed)
    {
        Messages.EndProgress();
        foreach (var document in documents)
        {
            if (WantsJson(parsed))
            {
                PrintJson(document);
            }
            else
            {
                StandardOutput.Line($"{action} {document.Id.ReplaceLineEndings(" ")}");
            }
        }

        StandardOutput.Flush();
    }

    protected static void PrintJson(Registration document) => StandardOutput.Json(line =>
    {
        line.WriteString("id", document.Id);
        line.WriteString("collection", document.Collection);
        line.WriteString("owner", document.Owner);
        line.WriteString("registered_at", Times.Rfc3339(document.RegisteredAt));
        line.WriteString("expires_at", document.ExpiresAt is { } expiry ? Times.Rfc3339(expiry) : null);
    });

    /// <summary>A misspelt collection would otherwise look like a clean result.</summary>
    protected static void RequireCollections(CopyRegistry registry, params IEnumerable<string?> names)
    {
        if (names.OfType<string>().ToList() is [_, ..] named && registry.Collections() is var known
            && named.Except(known).FirstOrDefault() is { } unknown)
        {
            throw new InputException(
                $"There is no collection '{unknown}'. {Spelling.Suggest(unknown, known)}'seine copies list' shows them.");
        }
    }
}
