using System.Text;
using System.Text.RegularExpressions;
using Seine.Parsing.Html;

namespace Seine.Parsing;

/// <summary>Finds the links that only a script would follow: guesses in attributes, and the redirect of an empty page.</summary>
internal sealed partial class ScriptLinks(LinkSet links)
{
    /// <summary>Room for "You are being redirected" in two languages. A page with more characters is an ordinary one.</summary>
    private const int LongestNotice = 300;
    private const int LongestCode = 4096;
    private const int MostScripts = 16;

    private const ulong UrlAttributes = 1UL << (int)AttributeName.DataHref | 1UL << (int)AttributeName.DataUrl
        | 1UL << (int)AttributeName.DataUri | 1UL << (int)AttributeName.DataLink | 1UL << (int)AttributeName.DataPermalink
        | 1UL << (int)AttributeName.DataNext | 1UL << (int)AttributeName.DataNextUrl;

    private readonly List<Range> scripts = [];
    private string? onLoad;

    public void Reset()
    {
        scripts.Clear();
        onLoad = null;
    }

    /// <summary>All that most elements cost.</summary>
    public static bool MayHoldLink(in HtmlTokenizer tag) =>
        tag.HasAny(UrlAttributes | 1UL << (int)AttributeName.Onclick) || tag.Tag is Tag.Option or Tag.Body;

    public void ReadAttributes(in HtmlTokenizer tag)
    {
        if (tag.Tag == Tag.Body && tag[AttributeName.Onload].Length <= LongestCode)
        {
            onLoad ??= tag.Value(AttributeName.Onload);
        }

        GuessFromCode(tag, tag[AttributeName.Onclick], isUrl: false);
        if (tag.Tag == Tag.Option && tag[AttributeName.Value].IndexOfAny("/.?"u8) >= 0)
        {
            GuessFromValue(tag, AttributeName.Value);
        }

        // On these elements such an attribute names an asset that is loaded late.
        if (tag.HasAny(UrlAttributes)
            && tag.Tag is not (Tag.Img or Tag.Source or Tag.Video or Tag.Audio or Tag.Script or Tag.Style or Tag.Link))
        {
            for (var rest = UrlAttributes; rest != 0; rest &= rest - 1)
            {
                GuessFromValue(tag, (AttributeName)ulong.TrailingZeroCount(rest));
            }
        }
    }

    /// <summary>Reads an <c>href</c> that named nothing to fetch, and so may be a <c>javascript:</c> URL.</summary>
    public void ReadScriptUrl(in HtmlTokenizer tag) => GuessFromCode(tag, tag[AttributeName.Href], isUrl: true);

    /// <summary>Notes where a script stands. It is read only if the page turns out to be empty.</summary>
    public void NoteScript(in HtmlTokenizer tag, ReadOnlySpan<byte> code)
    {
        if (code.Length is > 0 and <= LongestCode && scripts.Count < MostScripts && !tag.Has(AttributeName.Src)
            && IsScriptType(tag[AttributeName.Type]))
        {
            scripts.Add((tag.Position - code.Length)..tag.Position);
        }
    }

    /// <summary>On an empty page, a script's target is a redirect, or a guess if it depends on a condition or an event.</summary>
    public void Finish(ReadOnlySpan<byte> html, ReadOnlySpan<byte> visibleText)
    {
        if (visibleText.Length > 4 * LongestNotice || Encoding.UTF8.GetCharCount(visibleText) > LongestNotice)
        {
            return;
        }

        List<string> code = [];
        foreach (var script in scripts)
        {
            code.Add(Encoding.UTF8.GetString(html[script]));
        }

        code.Add(onLoad ?? "");
        if (!code.Exists(script => script.Contains("location", StringComparison.Ordinal)))
        {
            return;
        }

        foreach (var (target, isRedirect) in ScriptNavigation.Targets(code))
        {
            if (isRedirect)
            {
                links.Add(target, LinkKind.Refresh);
            }
            else
            {
                links.Guess(target, noFollow: false);
            }
        }
    }

    private static bool IsScriptType(ReadOnlySpan<byte> type) =>
        type.IsEmpty || type.SequenceEqual("module"u8) || (type.Length > 6 && Ascii.EqualsIgnoreCase(type[^6..], "script"u8));

    private void GuessFromCode(in HtmlTokenizer tag, ReadOnlySpan<byte> written, bool isUrl)
    {
        // What asks "are you sure?" is an action, not a page.
        if (written.Length <= LongestCode && ScriptNavigation.MayNavigate(written) && written.IndexOf("confirm"u8) < 0)
        {
            var code = Encoding.UTF8.GetString(CharacterReferences.DecodeAttribute(written));
            foreach (var target in ScriptNavigation.Targets(isUrl ? Uri.UnescapeDataString(code) : code))
            {
                Guess(tag, target);
            }
        }
    }

    private void GuessFromValue(in HtmlTokenizer tag, AttributeName name)
    {
        // Under a name that promises a URL, a slash is enough. An option's may be that of Europe/Paris or N/A.
        if (tag[name].Length <= LongestCode && tag.Value(name)?.Trim() is { } value && !NotInUrl().IsMatch(value)
            && (UrlShape().IsMatch(value) || (name != AttributeName.Value && value.Contains('/'))))
        {
            Guess(tag, value);
        }
    }

    private void Guess(in HtmlTokenizer tag, string target)
    {
        if (!tag.Has(AttributeName.DataMethod) || Ascii.EqualsIgnoreCase(tag[AttributeName.DataMethod], "get"u8))
        {
            links.Guess(target, AssetLinks.HasRelation(tag, "nofollow"));
        }
    }

    /// <summary>Prose, JSON, markup or a template's placeholder.</summary>
    [GeneratedRegex("""[\s<>{}"\\]""")]
    private static partial Regex NotInUrl();

    [GeneratedRegex(
        @"^(?:https?://|\.{0,2}/|[^?#]*(?:\?[\w\[\]-]+=|(?:\w/|\w\.(?:[sx]?html?|php|aspx?|jsp|cfm|cgi|pdf))(?:[?#]|$)))",
        RegexOptions.IgnoreCase)]
    private static partial Regex UrlShape();
}
