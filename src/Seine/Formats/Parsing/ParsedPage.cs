using Seine.Urls;

namespace Seine.Parsing;

/// <summary>All that is read from one response.</summary>
internal sealed record ParsedPage
{
    private string? text;

    public required WebUrl BaseUrl { get; init; }

    public string? Title { get; init; }

    public string? Description { get; init; }

    /// <summary>The language that the page declares, such as <c>pt-BR</c>.</summary>
    public string? Language { get; init; }

    public DateTimeOffset? Published { get; init; }

    /// <summary>The main text, with an empty line between blocks. Empty for what holds no text, such as an image.</summary>
    public ReadOnlyMemory<byte> Utf8Text
    {
        get;
        init => (field, text) = (value, null);
    }

    /// <summary>The same, decoded when it is first asked for. A plain crawl does not ask for a long one.</summary>
    public string Text
    {
        get => text ??= System.Text.Encoding.UTF8.GetString(Utf8Text.Span);
        init => Utf8Text = System.Text.Encoding.UTF8.GetBytes(value);
    }

    /// <summary>The name of the charset that the body was read in, or null when it is not text.</summary>
    public string? Encoding { get; init; }

    /// <summary>The absolute URL that the page gives as its preferred one.</summary>
    public string? Canonical { get; init; }

    public bool NoIndex { get; init; }

    /// <summary>The page asks that none of its links be followed. They are listed all the same.</summary>
    public bool NoFollow { get; init; }

    public IReadOnlyList<Link> Links { get; init; } = [];

    /// <summary>The values of each field, or null when no template matches the URL.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<string>>? Fields { get; init; }

    /// <summary>Why the body was not read: it is past a limit, or a PDF that yields no text.</summary>
    public string? Refusal { get; init; }

    /// <summary>The first characters of the text, without decoding the rest.</summary>
    public ReadOnlySpan<char> Opening(int length)
    {
        var start = text ?? System.Text.Encoding.UTF8.GetString(Utf8Text.Span[..Math.Min(Utf8Text.Length, 3 * length + 3)]);
        return start.AsSpan(0, Math.Min(start.Length, length));
    }
}
