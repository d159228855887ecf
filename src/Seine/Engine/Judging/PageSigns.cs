using System.Buffers;
using System.IO.Hashing;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.RegularExpressions;
using Seine.Charsets;
using Seine.Parsing;
using Capture = Seine.Catalog.Capture;

namespace Seine.Judging;

/// <summary>
/// What one response with little text shows by itself. A wall, a login form, an error page and a script shell all have little, so
/// a page with more is taken as it is, whatever it is about.
/// </summary>
internal sealed partial class PageSigns
{
    private const int LongestBytes = 2_400;
    private const int LongestText = 800;
    private const int LongestNotice = 600;
    private const int Opening = 120;
    private const int MostLinksOfBarePage = 3;

    private static readonly SearchValues<string> ChallengeParts = SearchValues.Create(
        [
            "captcha", "turnstile", "cf_chl", "cf-chl", "challenge-platform/h/", "id:challenge-", "challenge.js", "_incapsula_",
            "awswaf", "ddos-guard", "anubis_challenge", "sucuri_cloudproxy", "altcha",
        ],
        StringComparison.Ordinal);

    private readonly Capture capture;
    private readonly ParsedPage page;
    private readonly bool isHtml;

    private PageSigns(Capture capture, ParsedPage page, bool isHtml)
    {
        (this.capture, this.page, this.isHtml) = (capture, page, isHtml);
        foreach (var link in page.Links)
        {
            SiteLinks += link.Kind is LinkKind.Page or LinkKind.Frame && IsOnSite(link.Target) ? 1 : 0;
        }
    }

    /// <summary>Its links to its own site.</summary>
    public int SiteLinks { get; }

    public int Length => Text.Length;

    /// <summary>It has none of its site's menus, and little to read anywhere.</summary>
    public bool IsBare => SiteLinks <= MostLinksOfBarePage && Outline.Text.Length <= LongestText;

    /// <summary>It runs or asks for something.</summary>
    public bool IsActive => Outline.HasScript || Outline.HasForm;

    /// <summary>An error page says so at once. A reference page may well say it further down.</summary>
    public bool SaysNotFound => Words.AsSpan(0, Math.Min(Words.Length, (page.Title?.Length ?? 0) + Opening)) is var opening
        && (opening.ContainsAny(WallPhrases.NotFound) || Status404().IsMatch(opening));

    public bool SaysMaintenance => Words.AsSpan().ContainsAny(WallPhrases.Maintenance);

    /// <summary>Its text repeats the path that was asked for, as error pages do.</summary>
    public bool QuotesItsPath => capture.Candidate.Url.Path is { Length: > 4 } path && IsBare && Text.Length > path.Length + 20
        && Text.Contains(path, StringComparison.Ordinal) && page.Title?.Contains(path, StringComparison.Ordinal) != true;

    /// <summary>A form for one password, and not for a new account.</summary>
    public bool HasLoginForm => isHtml && MayHavePassword() && Outline is { PasswordFields: 1, TextFields: <= 3 };

    /// <summary>It is empty until its scripts have run.</summary>
    public bool IsScriptShell => isHtml && page.Utf8Text.Length < 200 && Outline.HasScript
        && !page.Links.Any(link => link.Kind == LinkKind.Refresh)
        && ((Outline.HasEmptyMount && Outline.Text.Length < 400)
            || (Outline is { HasMedia: false, HasForm: false, HasLinkText: false } && SiteLinks == 0
                && Outline.Text.Length <= (Outline.HasMount || Outline.HasNoscriptText ? 40 : 0)));

    /// <summary>
    /// Equal for pages that say the same and link to the same, apart from their own address, times and ids. It is 0 for a page
    /// that says too little to be told from any other.
    /// </summary>
    public ulong Signature => field != 0 ? field : field = Sign();

    private PageOutline Outline => field ??= new(
        isHtml ? CharsetSniffer.ForHtml(capture.Source.Bytes.Span, capture.Source.Type).ToUtf8(capture.Source.Bytes).Span : []);

    private string Text => field ??= isHtml && IsBare ? Outline.Text : page.Text;

    private string Words => field ??= $"{page.Title}\n{Text}".ToLowerInvariant();

    /// <summary>Null for a response that has much text, or is neither HTML nor plain text.</summary>
    public static PageSigns? Of(Capture capture)
    {
        if (capture.Content is not { Utf8Text.Length: <= LongestBytes, Refusal: null } page
            || Encoding.UTF8.GetCharCount(page.Utf8Text.Span) > LongestText)
        {
            return null;
        }

        var kind = MediaSniffer.Sniff(capture.Source.Type, capture.Source.Bytes.Span);
        return kind is MediaKind.Html or MediaKind.Xhtml or MediaKind.Text ? new(capture, page, kind != MediaKind.Text) : null;
    }

    /// <summary>The wall that a response is by itself, or null.</summary>
    public static Reason? WallOf(Capture capture, PageSigns? signs)
    {
        var head = capture.Head;
        var declared = head["cf-mitigated"] ?? head["x-vercel-mitigated"] ?? head["x-amzn-waf-action"] ?? head["sg-captcha"];
        if (declared is "challenge" or "captcha")
        {
            return Findings.Challenge("its headers say so");
        }

        if (signs is not { IsBare: true } || capture.Answer?.Status is 404 or 410)
        {
            return null;
        }

        return signs.ShowChallenge() is { } how ? Findings.Challenge(how)
            : signs is { Length: < LongestNotice, SaysMaintenance: true }
                ? Findings.Maintenance("it says so, and has none of the site's menus")
            : null;
    }

    /// <summary>Whether it has kept a fair part of an earlier text's words.</summary>
    public bool Resembles(string earlier)
    {
        var (ours, theirs) = (WordsOf(Text.ToLowerInvariant()).ToHashSet(), WordsOf(earlier.ToLowerInvariant()).ToHashSet());
        return ours.Count > 0 && ours.Count(theirs.Contains) * 3 >= ours.Count * 2;
    }

    private static IEnumerable<string> WordsOf(string text) => Word().Matches(text).Select(word => word.Value);

    private static ulong Hash(ReadOnlySpan<char> text) => XxHash3.HashToUInt64(MemoryMarshal.AsBytes(text));

    /// <summary>How a bare page shows that it is a bot challenge, or null.</summary>
    private string? ShowChallenge()
    {
        // A login form and a contact form may have a CAPTCHA too.
        if (Outline is { PasswordFields: > 0 } or { AsksForContact: true } or { TextFields: > 1 })
        {
            return null;
        }

        if (Outline.Scripts.Contains("document.cookie", StringComparison.Ordinal) && Reload().IsMatch(Outline.Scripts))
        {
            return "its script sets a cookie and reloads";
        }

        if (!Outline.HasEmptyMount && Length < LongestText / 2
            && (Outline.Names + Outline.Scripts.ToLowerInvariant()).AsSpan().ContainsAny(ChallengeParts))
        {
            return "it holds a CAPTCHA and little else";
        }

        var asksForProof = Words.AsSpan().ContainsAny(WallPhrases.Challenge) && (IsActive || Length < LongestText / 4);
        return asksForProof ? "it asks for proof of a person" : null;
    }

    private ulong Sign()
    {
        var url = capture.Candidate.Url;
        var address = Uri.UnescapeDataString(url.Href).ToLowerInvariant();
        var words = Words.Replace(address, " ").Replace(Uri.UnescapeDataString(url.Path).ToLowerInvariant(), " ");
        var (sum, letters) = (0UL, 0);
        var name = WordsOf(address[url.Origin.Length..]).LastOrDefault();
        foreach (var match in Word().EnumerateMatches(words))
        {
            var word = words.AsSpan(match.Index, match.Length);
            if (!(word.Length >= 6 && word.ContainsAnyInRange('0', '9')) && !word.SequenceEqual(name))
            {
                (sum, letters) = ((sum * 31) + Hash(word), letters + Encoding.UTF8.GetByteCount(word));
            }
        }

        foreach (var link in page.Links)
        {
            var target = link.Target.AsSpan(0, link.Target.IndexOf('?') is >= 0 and var query ? query : link.Target.Length);
            sum += link.Kind == LinkKind.Page && (url.PathSpan is "/" || !target.EndsWith(url.PathSpan)) ? Hash(target) : 0;
        }

        return letters < 14 ? 0 : sum | 1;
    }

    private bool IsOnSite(string target) => target.IndexOfAny([':', '/', '?']) is var end && end >= 0
        && (target[end] == ':' || target.StartsWith("//", StringComparison.Ordinal))
            ? target.Contains("//", StringComparison.Ordinal)
                && target.Contains(capture.Candidate.Url.Host, StringComparison.OrdinalIgnoreCase)
            : true;

    private bool MayHavePassword() =>
        capture.Source.Bytes.Span.IndexOf("assword"u8) >= 0 || capture.Source.Bytes.Span.IndexOf("ASSWORD"u8) >= 0;

    [GeneratedRegex(@"[\p{L}\p{M}\p{N}]+(?:[:.-]\p{N}+)*")]
    private static partial Regex Word();

    [GeneratedRegex(@"^\W*(?:\w+\W+){0,2}404\b", RegexOptions.Multiline)]
    private static partial Regex Status404();

    [GeneratedRegex(@"\.reload\(|location(?:\.href)?\s*=\s*(?:\w+\.)?location\b")]
    private static partial Regex Reload();
}
