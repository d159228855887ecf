using System.Text;
using Seine.Urls;

namespace Seine.Parsing;

/// <summary>The main content of a page, without its menus, side bars and adverts. Threads may share one.</summary>
public sealed class PageContent
{
    private readonly WebUrl url;
    private readonly string? contentType;
    private readonly byte[] body;

    private PageContent(byte[] body, string url, string? contentType)
    {
        (this.body, this.url, this.contentType) = (body, WebUrl.Parse(url), contentType);
        var page = PageParser.Parse(this.url, contentType, body, ParseOptions.Default);
        Text = page.Refusal is { } refusal ? throw Unreadable(refusal) : page.Text;
        (Title, Description, Language, Published) = (page.Title, page.Description, page.Language, page.Published);
    }

    /// <summary>The page's title, or else its headline.</summary>
    public string? Title { get; }

    /// <summary>The description that the page gives of itself.</summary>
    public string? Description { get; }

    /// <summary>The language that the page declares, such as <c>pt-BR</c>.</summary>
    public string? Language { get; }

    /// <summary>When the page says that it was published.</summary>
    public DateTimeOffset? Published { get; }

    /// <summary>The main text, with an empty line between blocks. Empty for what holds no text, such as an image.</summary>
    public string Text { get; }

    /// <summary>Reads HTML that is decoded already.</summary>
    /// <param name="html">The page. Any charset that it declares is disregarded.</param>
    /// <param name="url">Its address, against which links resolve. Nothing is fetched.</param>
    /// <exception cref="InputException">The address is not an http or https URL.</exception>
    /// <exception cref="InvalidDataException">The page is past a limit.</exception>
    public static PageContent Parse(string html, string url)
    {
        ArgumentNullException.ThrowIfNull(html);
        return new(Encoding.UTF8.GetBytes(html), url, "text/html; charset=utf-8");
    }

    /// <summary>Reads HTML, a PDF, a feed or plain text, finding its charset as a browser does.</summary>
    /// <param name="body">The bytes, with any Content-Encoding undone. They are copied.</param>
    /// <param name="url">Its address, against which links resolve. Nothing is fetched.</param>
    /// <param name="contentType">The Content-Type header. Where it is null or wrong, the bytes decide.</param>
    /// <exception cref="InputException">The address is not an http or https URL.</exception>
    /// <exception cref="InvalidDataException">The page is past a limit, or is a PDF that yields no text.</exception>
    public static PageContent Parse(ReadOnlyMemory<byte> body, string url, string? contentType) =>
        new(body.ToArray(), url, contentType);

    /// <summary>The main content as CommonMark, with GitHub's tables and absolute links.</summary>
    /// <exception cref="InvalidDataException">The Markdown is past a limit.</exception>
    public string ToMarkdown() => MarkdownWriter.WriteOrThrow(url, contentType, body);

    private InvalidDataException Unreadable(string refusal) => new($"{url} cannot be read: {refusal}.");
}
