using Seine.Fetching;

namespace Seine.Rendering;

/// <summary>A response as the browser is handed it: decoded, and without the headers that would make it act by itself.</summary>
internal sealed record Resource(int Status, IReadOnlyList<(string Name, string Value)> Headers, byte[] Body)
{
    private static readonly HashSet<string> Withheld = new(StringComparer.OrdinalIgnoreCase)
    {
        "Content-Encoding", "Content-Length", "Content-Disposition", "Set-Cookie", "Refresh", "WWW-Authenticate", "Alt-Svc",
    };

    /// <summary>Roughly the bytes of memory that it takes.</summary>
    public int Weight => Body.Length + Headers.Sum(header => 64 + (2 * (header.Name.Length + header.Value.Length)));

    public static Resource Of(Response response) => new(
        response.Status,
        [.. response.AllHeaders().Where(header => !Withheld.Contains(header.Name) && HeaderField.IsValue(header.Value))],
        response.Body.ToArray());
}
