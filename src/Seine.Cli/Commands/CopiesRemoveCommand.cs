using System.CommandLine;
using Seine.Cli.Output;
using Seine.Copies;
using Seine.Units;

namespace Seine.Cli.Commands;

internal sealed class CopiesRemoveCommand : CopiesCommand
{
    private readonly InputFlags inputs;
    private readonly Option<string?> collection;
    private readonly Option<TimeSpan?> olderThan;

    public CopiesRemoveCommand() : base(
        "remove", "Forget documents. An INPUT may also be a registered id.",
            "seine copies remove originals.db articles/draft.txt",
        "seine copies remove originals.db --collection public --older-than 90d")
    {
        inputs = new InputFlags(this, required: false);
        collection = AddOption<string?>("--collection", "Only from this collection.", "NAME");
        olderThan = AddOption(
            "--older-than", "Only those registered at least this long ago; with no INPUT, all such.", "D", Durations.Parse);
    }

    protected override void Run(string path, ParseResult parsed, CancellationToken interrupted)
    {
        var (named, only, age) = (inputs.Paths(parsed), parsed.GetValue(collection), parsed.GetValue(olderThan));
        if (named is [] && age is null)
        {
            throw new InputException("Name the documents to remove, or give --older-than. '--older-than 0' removes all.");
        }

        using var registry = CopyRegistry.Open(CopyRegistry.Existing(path));
        RequireCollections(registry, only);
        var found = named is []
            ? registry.List(only)
            : Ids(registry, named, parsed, interrupted).SelectMany(id => Find(registry, id, only));
        var latest = TimeProvider.System.GetUtcNow() - age;
        var toRemove = found.Where(document => !(document.RegisteredAt > latest)).ToList();
        registry.Remove(toRemove);
        Announce("removed", toRemove, parsed);
        Messages.Say($"Removed {TerminalText.Count(toRemove.Count, "document")} from {path}.{Skipped}");
    }

    private static List<Registration> Find(CopyRegistry registry, string id, string? collection)
    {
        var found = registry.Find(id).Where(document => collection is null || document.Collection == collection).ToList();
        if (found is [])
        {
            Messages.Warn($"{id} is not registered{(collection is null ? "" : $" in {collection}")}.");
        }

        return found.Count <= 1 ? found : throw new InputException(
            $"{id} is in {string.Join(" and ", found.Select(document => document.Collection))}. Choose with --collection.");
    }

    // A file that has been deleted or emptied since it was registered can still be named.
    private IEnumerable<string> Ids(CopyRegistry registry, string[] named, ParseResult parsed, CancellationToken interrupted)
    {
        var ids = named.Where(name => registry.Find(name).Count > 0).ToList();
        string[] paths = [.. named.Except(ids)];
        return paths.FirstOrDefault(path => !CopyDocument.IsInput(path)) is { } unknown
            ? throw new InputException($"{unknown} is neither a file nor a registered id. 'seine copies list' shows the ids.")
            : ids.Union(paths is [] ? [] : Documents(paths, inputs.Options(parsed), interrupted).Select(document => document.Id));
    }
}
