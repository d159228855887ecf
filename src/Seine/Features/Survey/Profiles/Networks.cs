using System.Net;
using Seine.Inputs;
using Seine.Storage;

namespace Seine.Profiles;

/// <summary>Where an address is, and whose it is.</summary>
internal sealed record Network(string? Country, string? Provider);

/// <summary>Looks addresses up in the user's files. For each of the two facts, the first file that knows it wins.</summary>
internal sealed class Networks(IReadOnlyList<string> paths, Action<string>? notice)
{
    private readonly List<Func<IPAddress, Network?>> sources = [.. paths.Select(path => Open(path, notice))];

    public Network? Find(string? address)
    {
        var found = IPAddress.TryParse(address, out var parsed) ? sources.ConvertAll(source => source(parsed)) : [];
        return found.Aggregate((Network?)null, (first, next) =>
            next is null ? first : new Network(first?.Country ?? next.Country, first?.Provider ?? next.Provider));
    }

    /// <summary>Fills in the sites that were profiled without these files.</summary>
    public void Complete(Database database, CancellationToken cancellation)
    {
        foreach (var row in database.Query("SELECT rowid, ip FROM sites NOT INDEXED WHERE country IS NULL OR provider IS NULL"))
        {
            if (!cancellation.IsCancellationRequested && Find(row.TextOrNull(1)) is { } network)
            {
                database.Execute(
                    """
                    UPDATE sites SET country = ifnull(country, ?2), provider = ifnull(provider, ?3)
                    WHERE rowid = ?1 AND (country IS NULL AND ?2 NOT NULL OR provider IS NULL AND ?3 NOT NULL)
                    """,
                    row.Long(0), network.Country, network.Provider);
            }
        }
    }

    private static Func<IPAddress, Network?> Open(string path, Action<string>? notice)
    {
        using var file = TextFile.Open(path);
        using var text = new TextFile(file);
        return text.IsBinary || path.EndsWith(".mmdb", StringComparison.OrdinalIgnoreCase)
            ? MaxMindFile.Open(path)
            : new CidrList(path, notice).Find;
    }
}
