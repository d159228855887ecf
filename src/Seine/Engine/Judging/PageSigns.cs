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
/// What one response shows by itself. Walls, login forms, error pages and script shells have little text, so a page with much is
/// taken as it is, whatever it is about. One that is not short is only compared with others.
/// </summary>
internal sealed partial class PageSigns
{
    private const int LongestBytes = 6_000;
    private const int ShortText = 800;
    private const int LongestNotice = 600;
    private const int OpeningLength = 120;
    private const int MostLinksOfBarePage = 3;
    private const int MostLinksCounted = 16;
    private const int MostLinksCompared = 64;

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
        IsShort = Encoding.UTF8.GetCharCount(page.Utf8Text.Span) <= ShortText;
        for (var i = 0; i < page.Links.Count && SiteLinks <= MostLinksCounted; i++)
        {
            SiteLinks += page.Links[i].Kind == LinkKind.Page && IsOnSite(page.Links[i].Target) ? 1 : 0;
        }
    }

    /// <summary>Its links to its own site, counted as far as it matters.</summary>
    public int SiteLinks { get; }

    public bool IsShort { get; }

    public int Length => Text.Length;

    /// <summary>It has none of its site's menus, and little to read anywhere.</summary>
    public bool IsBare => IsShort && SiteLinks <= MostLinksOfBarePage && Outline.Text.Length <= ShortText;

    /// <summary>It runs or asks for something.</summary>
    public bool IsActive => Outline.HasScript || Outline.HasForm;

    public bool SaysNotFound => Opening.AsSpan().ContainsAny(WallPhrases.NotFound) || Status404().IsMatch(Opening);

    public bool SaysMaintenance => (IsShort ? Words : Opening).AsSpan().ContainsAny(WallPhrases.Maintenance);

    /// <summary>Its text repeats the path that was asked for, as error pages do.</summary>
    public bool QuotesItsPath => capture.Candidate.Url.Path is { Length: > 4 } path && IsBare && Text.Length > path.Length + 20
        && Text.Contains(path, StringComparison.Ordinal) && page.Title?.Contains(path, StringComparison.Ordinal) != true;

    /// <summary>A form for one password, and not for a new account.</summary>
    public bool HasLoginForm => IsShort && isHtml && MayHavePassword() && Outline is { PasswordFields: 1, TextFields: <= 3 };

    /// <summary>It is empty until its scripts have run.</summary>
    public bool IsScriptShell => isHtml && page.Utf8Text.Length < 200 && Outline.HasScript
        && !page.Links.Any(link => link.Kind == LinkKind.Refresh)
        && ((Outline.HasEmptyMount && Outline.Text.Length < LongestNotice)
            || (Outline is { HasMedia: false, HasForm: false, HasLinkText: false } && SiteLinks == 0
                && Outline.Text.Length <= (Outline.HasMount || Outline.HasNoscriptText ? 40 : 0)));

    /// <summary>
    /// Equal for pages that say the same, apart from their own address, times and ids. It is 0 for a page
    /// that says too little to be told from any other.
    /// </summary>
    public ulong Signature => field != 0 ? field : field = IsShort ? Sign() : SignLong();

    /// <summary>The hashes of its links as they are written, less their queries.</summary>
    public ulong[] Targets => field ??= [.. PageLinks.Select(link => Hash(WithoutQuery(link.Target)))];

    private IEnumerable<Link> PageLinks => page.Links.Where(link => link.Kind == LinkKind.Page).Take(MostLinksCompared);

    private bool HasChallengeParts => (Outline.Names + Outline.Scripts.ToLowerInvariant()).AsSpan().ContainsAny(ChallengeParts);

    private PageOutline Outline => field ??= new(
        isHtml ? CharsetSniffer.ForHtml(capture.Source.Bytes.Span, capture.Source.Type).ToUtf8(capture.Source.Bytes).Span : []);

    private string Text => field ??= isHtml && IsBare ? Outline.Text : page.Text;

    private string Words => field ??= $"{page.Title}\n{Text}".ToLowerInvariant();

    /// <summary>An error page says what it is at once. A reference page may well say the same further down.</summary>
    private string Opening => field ??=
        $"{page.Title}\n{(IsBare ? Text.AsSpan(0, Math.Min(Length, OpeningLength)) : page.Opening(OpeningLength))}".ToLowerInvariant();

    /// <summary>Null for a response that has much text, or is neither HTML nor plain text.</summary>
    public static PageSigns? Of(Capture capture)
    {
        if (capture.Content is not { Utf8Text.Length: <= LongestBytes, Refusal: null } page)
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

        if (signs is null || capture.Answer?.Status is 404 or 410)
        {
            return null;
        }

        if (!signs.IsBare)
        {
            // Some explain themselves at length. They still have none of the site's menus, and ask not to be indexed.
            return signs is { SiteLinks: 0, page.NoIndex: true, Outline.HasScript: true, HasChallengeParts: true }
                ? Findings.Challenge("it runs a test, and has nothing of the site")
                : null;
        }

        return signs.ShowChallenge() is { } how ? Findings.Challenge(how)
            : signs is { Length: < LongestNotice, SaysMaintenance: true }
                ? Findings.Maintenance("it says so, and has none of the site's menus")
            : null;
    }

    /// <summary>Whether another page has all its links, but for those that it makes of its own address.</summary>
    public bool LinksOnlyTo(ulong[] targets) => PageLinks.All(link =>
        targets.Contains(Hash(WithoutQuery(link.Target))) || WithoutQuery(link.Target).EndsWith(capture.Candidate.Url.PathSpan));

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

        var setsCookie = Outline.Scripts.Contains("document.cookie", StringComparison.Ordinal);
        if ((setsCookie || (Length < OpeningLength && !Outline.HasMount && !Outline.HasLinkText))
            && Reload().IsMatch(Outline.Scripts))
        {
            return setsCookie ? "its script sets a cookie and reloads" : "it is only a script that reloads";
        }

        if (!Outline.HasEmptyMount && Length < ShortText / 2 && HasChallengeParts)
        {
            return "it holds a CAPTCHA and little else";
        }

        if (capture.IsSuccess && SiteLinks == 0 && Length < ShortText / 2 && Opening.AsSpan().ContainsAny(WallPhrases.Refusal))
        {
            return "it says that the request was refused";
        }

        var asksForProof = Words.AsSpan().ContainsAny(WallPhrases.Challenge) && (IsActive || Length < ShortText / 4);
        return asksForProof ? "it asks for proof of a person" : null;
    }

    private static ReadOnlySpan<char> WithoutQuery(string target) =>
        target.AsSpan(0, target.IndexOf('?') is >= 0 and var query ? query : target.Length);

    /// <summary>
    /// The hash of a text's words and their length in bytes, less one name and what looks like a time or an id.
    /// </summary>
    private static (ulong Hash, int Length) HashWords(string text, string? name)
    {
        var (sum, length) = (0UL, 0);
        foreach (var match in Word().EnumerateMatches(text))
        {
            var word = text.AsSpan(match.Index, match.Length);
            if (!(word.Length >= 6 && word.ContainsAnyInRange('0', '9')) && !word.SequenceEqual(name))
            {
                (sum, length) = ((sum * 31) + Hash(word), length + Encoding.UTF8.GetByteCount(word));
            }
        }

        return (sum, length);
    }

    private ulong Sign()
    {
        var url = capture.Candidate.Url;
        var (address, path) = (
            Uri.UnescapeDataString(url.Href).ToLowerInvariant(), Uri.UnescapeDataString(url.Path).ToLowerInvariant());
        var (hash, length) = HashWords(
            Words.Replace(address, " ").Replace(path, " "), WordsOf(address[url.Origin.Length..]).LastOrDefault());
        return length < 14 ? 0 : hash | 1;
    }

    /// <summary>Many pages come this way, so only the last line, where a wall gives its id, is read word by word.</summary>
    private ulong SignLong()
    {
        var text = page.Utf8Text.Span;
        var last = text.LastIndexOf((byte)'\n') is var end && text.Length - end <= OpeningLength ? end : text.Length;
        var lastLine = HashWords(Encoding.UTF8.GetString(text[last..]), name: null).Hash;
        return (XxHash3.HashToUInt64(text[..last]) + lastLine + Hash(page.Title)) | 1;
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
