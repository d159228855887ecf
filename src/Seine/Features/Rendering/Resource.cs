using Seine.Fetching;
using Seine.Warc;

namespace Seine.Rendering;

/// <summary>A response as the browser is handed it: decoded, and without the headers that would make it act by itself.</summary>
internal sealed record Resource(int Status, IReadOnlyList<(string Name, string Value)> Headers, byte[] Body)
{
    private static readonly string[] Withheld =
        ["Content-Encoding", "Content-Length", "Content-Disposition", "Set-Cookie", "Refresh", "WWW-Authenticate", "Alt-Svc"];

    /// <summary>Roughly the bytes of memory that it takes.</summary>
    public int Weight => Body.Length + Headers.Sum(header => 64 + (2 * (header.Name.Length + header.Value.Length)));

    public static Resource Of(Response response)
    {
        List<(string, string)> headers = [];
        for (var fields = new FieldReader(response.ResponseHead.Span); fields.Next();)
        {
            if (!fields.IsAny(Withheld) && HeaderField.IsName(fields.Name) && HeaderField.IsValue(fields.Text))
            {
                headers.Add((fields.Name, fields.Text));
            }
        }

        return new Resource(response.Status, headers, response.Body.ToArray());
    }
}
