using System.Net;
using MaxMind.Db;

namespace Seine.Profiles;

/// <summary>Reads a database in the MaxMind DB format, with the field names of GeoIP2, GeoLite2, DB-IP or IPinfo.</summary>
internal static class MaxMindFile
{
    /// <exception cref="InputException">It is no such database.</exception>
    public static Func<IPAddress, Network?> Open(string path)
    {
        try
        {
            var reader = new Reader(path, FileAccessMode.Memory);
            return address => Find(reader, address);
        }
        catch (Exception e) when (e is InvalidDatabaseException or DeserializationException or ArgumentException or IOException)
        {
            throw new InputException(
                $"SiteOptions.Geo: {path} is neither a MaxMind database nor a CIDR list. If it is an archive, unpack it.", e);
        }
    }

    private static Network? Find(Reader reader, IPAddress address)
    {
        try
        {
            var isCovered = reader.Metadata.IPVersion == 6 || address.GetAddressBytes().Length == 4;
            return isCovered && reader.Find<Dictionary<string, object>>(address) is { } record
                ? new Network(
                    Texts(record, "country.iso_code", "registered_country.iso_code", "country_code", "country")
                        .FirstOrDefault(code => code.Length == 2)?.ToUpperInvariant(),
                    Texts(record, "isp", "autonomous_system_organization", "traits.isp", "as_name", "organization")
                        .FirstOrDefault())
                : null;
        }
        catch (Exception e) when (e is InvalidDatabaseException or DeserializationException or ArgumentException)
        {
            // A damaged record costs one site its country, and not its whole profile.
            return null;
        }
    }

    private static IEnumerable<string> Texts(object record, params string[] paths) => paths
        .Select(path => path.Split('.').Aggregate((object?)record, (parent, name) =>
            parent is IDictionary<string, object> fields && fields.TryGetValue(name, out var child) ? child : null))
        .OfType<string>();
}
