using Seine.Urls;

namespace Seine.Steering;

/// <summary>The names are stored.</summary>
internal enum CommandKind
{
    Seed,

    /// <summary>The scope now takes in the folder, given as the detail, on the URL's host.</summary>
    Root,

    /// <summary>An exclusion was lifted, so what it kept out gets another look.</summary>
    Readmit,
    Requeue,

    /// <summary>The scope now takes in this one URL.</summary>
    Url,
}

/// <summary>Stored as one line of words, since no part of it can hold a space.</summary>
internal sealed record ControlCommand(CommandKind Kind, string Url = "", string Detail = "")
{
    public SeedUrl Seed => new(WebUrl.FromHref(Url), GuessedScheme: Detail.Contains('g'));

    public bool GrantsCredentials => Detail.Contains('c');

    public static ControlCommand Add(SeedUrl seed, bool withCredentials) =>
        new(CommandKind.Seed, seed.Url.Href, (seed.GuessedScheme ? "g" : "") + (withCredentials ? "c" : ""));

    public static ControlCommand Parse(string line) =>
        line.Split(' ') is [var kind, var url, var detail] && Enum.TryParse(kind, out CommandKind known)
            ? new(known, url, detail)
            : throw new SeineException($"The crawl was given an order that this Seine does not know: '{line}'. Upgrade Seine.");

    public override string ToString() => $"{Kind} {Url} {Detail}";
}
