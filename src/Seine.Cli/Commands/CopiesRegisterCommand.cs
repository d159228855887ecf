using System.CommandLine;
using Seine.Cli.Output;
using Seine.Copies;
using static Seine.Cli.Output.TerminalText;

namespace Seine.Cli.Commands;

internal sealed class CopiesRegisterCommand : CopiesCommand
{
    private readonly InputFlags inputs;
    private readonly RegisterFlags place;

    public CopiesRegisterCommand() : base(
        "register", "Keep originals, each in place of any with its id.", "seine copies register originals.db articles/",
        "seine copies register originals.db essays.csv --owner ann@school.test --expire-after 365d")
    {
        inputs = new InputFlags(this);
        place = new RegisterFlags(this, "--collection");
    }

    protected override void Run(string path, ParseResult parsed, CancellationToken interrupted)
    {
        var (documents, options) = (Documents(inputs.Paths(parsed), inputs.Options(parsed), interrupted), place.Read(parsed));
        using var registry = CopyRegistry.Open(path);
        var (ids, repeats) = (new HashSet<string>(), 0);
        registry.Register(documents, options, saved =>
        {
            Announce("registered", saved, parsed);
            repeats += saved.Count(document => !ids.Add(document.Id));
            Messages.Progress($"Registered {ids.Count:N0}");
        });
        if (repeats > 0)
        {
            Messages.Warn($"{Count(repeats, "document")} had the id of an earlier one, and replaced it. Check --id-field.");
        }

        Messages.Say($"Registered {Count(ids.Count, "document")} in {path}.{Skipped}");
    }
}
