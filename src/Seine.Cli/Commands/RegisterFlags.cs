using System.CommandLine;
using Seine.Copies;
using Seine.Units;

namespace Seine.Cli.Commands;

/// <summary>The flags that say where documents are registered, for whom, and for how long.</summary>
internal sealed class RegisterFlags(SeineCommand command, string collectionFlag)
{
    private readonly Option<string?> collection = command.AddOption<string?>(
        collectionFlag, "The collection to register in. [default: the owner's own, or else public]", "NAME");

    private readonly Option<string?> owner = command.AddOption<string?>("--owner", "Whom to tell of a copy.", "OWNER");

    private readonly Option<TimeSpan?> expireAfter =
        command.AddOption("--expire-after", "Forget the documents at this age, such as 90d.", "D", Durations.Parse);

    public RegisterOptions Read(ParseResult parsed)
    {
        var options = new RegisterOptions
        {
            Collection = Name(collection),
            Owner = Name(owner),
            ExpireAfter = parsed.GetValue(expireAfter),
        };
        return options.ExpireAfter == TimeSpan.Zero
            ? throw new InputException("--expire-after 0 would forget the documents at once. Leave it out to keep them for good.")
            : options;

        string? Name(Option<string?> option) => parsed.GetValue(option) is { } name && string.IsNullOrWhiteSpace(name)
            ? throw new InputException($"{option.Name} needs a name.")
            : parsed.GetValue(option);
    }
}
