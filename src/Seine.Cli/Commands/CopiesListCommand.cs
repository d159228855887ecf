using System.CommandLine;
using Seine.Cli.Output;
using Seine.Copies;
using Seine.Units;

namespace Seine.Cli.Commands;

internal sealed class CopiesListCommand : CopiesCommand
{
    private readonly Option<string?> collection;

    public CopiesListCommand() : base("list", "List the registered documents.", "seine copies list originals.db") =>
        collection = AddOption<string?>("--collection", "Only this collection.", "NAME");

    protected override void Run(string path, ParseResult parsed, CancellationToken interrupted)
    {
        using var registry = CopyRegistry.OpenToRead(path);
        RequireCollections(registry, parsed.GetValue(collection));
        var documents = registry.List(parsed.GetValue(collection));
        if (WantsJson(parsed))
        {
            documents.ToList().ForEach(PrintJson);
            return;
        }

        Tables.Print(["Id", "Collection", "Owner", "Registered", "Expires"], documents.Select(document => new[]
        {
            document.Id, document.Collection, document.Owner ?? "", Times.Rfc3339(document.RegisteredAt),
            document.ExpiresAt is { } expiry ? Times.Rfc3339(expiry) : "",
        }));
    }
}
