using System.Runtime.CompilerServices;
using Seine.Urls;
using Seine.Warc;

namespace Seine.Fetching;

/// <summary>Writes a GET request. A header that would break it is left out.</summary>
internal sealed class RequestHead(WebUrl url)
{
    private readonly List<(string Name, string Value)> fields = new(8) { ("Host", url.Authority) };

    public IReadOnlyList<(string Name, string Value)> Fields => fields;

    public void Add(string name, string value) => fields.Add((name, value));

    public void AddUnlessPresent(string name, string? value)
    {
        foreach (var field in fields)
        {
            value = field.Name.Equals(name, StringComparison.OrdinalIgnoreCase) ? null : value;
        }

        if (value is not null && HeaderField.IsValue(value))
        {
            Add(name, value);
        }
    }

    /// <summary>Puts these headers in the place of all that have their names.</summary>
    public void Replace(IEnumerable<(string Name, string Value)> headers)
    {
        var valid = headers.Where(header => HeaderField.MayBeSet(header.Name) && HeaderField.IsValue(header.Value)).ToList();
        fields.RemoveAll(field => valid.Exists(header => header.Name.Equals(field.Name, StringComparison.OrdinalIgnoreCase)));
        fields.AddRange(valid);
    }

    /// <param name="forProxy">A proxy that forwards the request is sent the whole URL.</param>
    /// <param name="proxyLogin">The value of Proxy-Authorization.</param>
    public MessageHead Write(bool forProxy, string? proxyLogin = null)
    {
        var text = new DefaultInterpolatedStringHandler(0, 0, null, stackalloc char[512]);
        text.AppendLiteral("GET ");
        text.AppendFormatted(forProxy ? url.Href : url.PathAndQuerySpan);
        text.AppendLiteral(" HTTP/1.1\r\n");
        foreach (var (name, value) in fields)
        {
            text.AppendLiteral(name);
            text.AppendLiteral(": ");
            text.AppendLiteral(value);
            text.AppendLiteral("\r\n");
        }

        text.AppendLiteral(proxyLogin is null ? "\r\n" : $"Proxy-Authorization: {proxyLogin}\r\n\r\n");
        var bytes = HeaderText.Encode(text.Text);
        text.Clear();
        return new MessageHead(bytes);
    }
}
