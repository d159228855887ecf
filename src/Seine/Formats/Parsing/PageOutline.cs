using System.Text;
using Seine.Parsing.Html;

namespace Seine.Parsing;

/// <summary>What a page with little text is made of: its fields, scripts and frames. It takes a pass of its own.</summary>
internal sealed class PageOutline
{
    private const int LongestText = 4_000;
    /// <summary>The longest text, such as "Loading…", that leaves an element as good as empty.</summary>
    private const int Placeholder = 30;
    private const int LongestScripts = 200_000;

    /// <summary>The ids of the element that the common frameworks build a page in.</summary>
    private static readonly string[] MountIds =
        ["app", "root", "__next", "__nuxt", "___gatsby", "q-app", "svelte", "application"];

    private readonly StringBuilder text = new();
    private readonly StringBuilder names = new();
    private readonly StringBuilder scripts = new();
    private int noscriptDepth;
    private (Tag Tag, int Depth, int Content) mount;
    private bool isInLink;

    /// <param name="html">In UTF-8.</param>
    public PageOutline(ReadOnlySpan<byte> html)
    {
        var tokens = new HtmlTokenizer(html);
        while (tokens.Next() is not TokenKind.End and var kind)
        {
            if (kind == TokenKind.StartTag)
            {
                ReadStart(ref tokens);
            }
            else if (kind == TokenKind.EndTag)
            {
                HasEmptyMount |= mount.Depth > 0 && tokens.Tag == mount.Tag && --mount.Depth == 0 && mount.Content <= Placeholder;
                isInLink &= tokens.Tag != Tag.A;
                noscriptDepth -= tokens.Tag is Tag.Noscript or Tag.Template && noscriptDepth > 0 ? 1 : 0;
            }
            else if (text.Length < LongestText && TextBuffer.OneLine(tokens.Text) is [_, ..] words)
            {
                mount.Content += noscriptDepth > 0 ? 0 : words.Length;
                HasNoscriptText |= noscriptDepth > 0;
                HasLinkText |= isInLink;
                text.Append(noscriptDepth > 0 || isInLink ? "" : words + " ");
            }
        }

        (Text, Names, Scripts) = (text.ToString().TrimEnd(), names.ToString().ToLowerInvariant(), scripts.ToString());
    }

    /// <summary>What a browser shows before the scripts run, less the links' labels, up to a few thousand characters.</summary>
    public string Text { get; }

    /// <summary>
    /// The ids, classes and sources of its elements, in lower case. Each follows its attribute's name and a colon.
    /// </summary>
    public string Names { get; }

    /// <summary>The text of its inline scripts.</summary>
    public string Scripts { get; }

    public bool HasLinkText { get; private set; }

    public bool HasScript { get; private set; }

    public bool HasForm { get; private set; }

    /// <summary>It shows a picture, a film or a frame.</summary>
    public bool HasMedia { get; private set; }

    public bool HasNoscriptText { get; private set; }

    public bool HasMount { get; private set; }

    public bool HasEmptyMount { get; private set; }

    public int PasswordFields { get; private set; }

    /// <summary>Fields of one line, other than for a password or a search.</summary>
    public int TextFields { get; private set; }

    /// <summary>It asks for a message or an email address, as a contact form does.</summary>
    public bool AsksForContact { get; private set; }

    private void ReadStart(ref HtmlTokenizer tag)
    {
        var type = tag.Value(AttributeName.Type)?.Trim().ToLowerInvariant();
        mount.Depth += mount.Depth > 0 && tag.Tag == mount.Tag ? 1 : 0;
        mount.Content += tag.Tag is Tag.A or Tag.Input or Tag.Iframe or Tag.Video ? Placeholder + 1 : 0;
        if (mount.Depth == 0 && (MountIds.Contains(tag.Value(AttributeName.Id)) || tag.Rest.StartsWith("<app-root"u8)))
        {
            (mount, HasMount) = ((tag.Tag, 1, 0), true);
        }

        isInLink |= tag.Tag == Tag.A;
        HasForm |= tag.Tag == Tag.Form;
        HasMedia |= noscriptDepth == 0
            && tag.Tag is Tag.Img or Tag.Video or Tag.Audio or Tag.Iframe or Tag.Frame or Tag.Embed or Tag.Object;
        noscriptDepth += tag.Tag is Tag.Noscript or Tag.Template ? 1 : 0;
        AsksForContact |= tag.Tag == Tag.Textarea || (tag.Tag == Tag.Input && type == "email");
        PasswordFields += tag.Tag == Tag.Input && type == "password" ? 1 : 0;
        TextFields += tag.Tag == Tag.Input && type is null or "text" or "email" or "tel" or "number" ? 1 : 0;
        if (names.Length < LongestScripts && tag.HasAttributes)
        {
            names.Append(" id:").Append(tag.Value(AttributeName.Id)).Append(" class:").Append(tag.Value(AttributeName.Class))
                .Append(" src:").Append(tag.Value(AttributeName.Src));
        }

        var raw = tag.Tag.Is(Traits.Raw) ? tag.ReadRawText() : [];
        if (tag.Tag == Tag.Script && (type is null or "" or "module" || type.Contains("script", StringComparison.Ordinal)))
        {
            HasScript = true;
            scripts.Append(Encoding.UTF8.GetString(raw[..Math.Clamp(LongestScripts - scripts.Length, 0, raw.Length)]));
        }
    }
}
