using System.CommandLine;
using Seine.Copies;
using Seine.Units;

namespace Seine.Cli.Commands;

/// <summary>The flags that say where documents are registered, for whom, and for how long.</summary>
internal sealed class RegisterFlags
{
    private readonly Option<string?> collection;
    private readonly Option<string?> owner = new("--owner") { Description = "Whom to tell of a copy.", HelpName = "OWNER" };
    private readonly Option<string?> expireAfter = new("--expire-after")
    {
        Description = "Forget the documents at this age, such as 90d.",
        HelpName = "D",
    };

    public RegisterFlags(Command command, string collectionFlag)
    {
        collection = new(collectionFlag)
        {
            Description = "The collection to register in. The default is the owner's own, or else public.",
            HelpName = "NAME",
        };
        Array.ForEach([collection, owner, expireAfter], command.Add);
    }

    public RegisterOptions Read(ParseResult parsed)
    {
        var options = new RegisterOptions
        {
            Collection = Name(collection),
            Owner = Name(owner),
            ExpireAfter = parsed.GetValue(expireAfter) is { } age ? Durations.Parse(age) : null,
        };
        return options.ExpireAfter == TimeSpan.Zero
            ? throw new InputException("--expire-after 0 would forget the documents at once. Leave it out to keep them for good.")
            : options;

        string? Name(Option<string?> option) => parsed.GetValue(option) is { } name && string.IsNullOrWhiteSpace(name)
            ? throw new InputException($"{option.Name} needs a name.")
            : parsed.GetValue(option);
    }
}
