using System.IO.Hashing;
using System.Runtime.InteropServices;
using System.Text;
using Seine.Charsets;
using Seine.Parsing.Html;
using Seine.Urls;

namespace Seine.Parsing;

/// <summary>A page's links, each target once. A target that was seen before costs a hash and no string.</summary>
internal sealed class LinkSet
{
    // Far past the longest URL that is fetched, so a target cut here is still recorded as too long.
    private const int LongestTarget = 64 * 1024;

    // Seeded, so that no page can be written to make two targets collide.
    private static readonly long Seed = Random.Shared.NextInt64();

    private readonly Dictionary<ulong, int> indexByHash = [];
    private readonly List<Link> links = [];
    private readonly List<(string Target, bool NoFollow)> guesses = [];
    private Charset charset = Charset.Utf8;

    /// <summary>A link was empty or only a fragment. It leads elsewhere only under a <c>base</c> element.</summary>
    public bool LinksToBase { get; private set; }

    public int Count => links.Count;

    public void Reset(Charset pageCharset)
    {
        indexByHash.Clear();
        links.Clear();
        guesses.Clear();
        (charset, LinksToBase) = (pageCharset, false);
    }

    public void Add(string? target, LinkKind kind) => Add(Encoding.UTF8.GetBytes(target ?? ""), kind);

    /// <summary>Returns the link's index, or -1 when it names nothing to fetch.</summary>
    public int Add(ReadOnlySpan<byte> target, LinkKind kind, bool noFollow = false)
    {
        target = target[Math.Max(0, target.IndexOfAnyExceptInRange((byte)0, (byte)' '))..];
        target = target.IndexOf((byte)'#') is >= 0 and var fragment
            ? target[..fragment]
            : target[..(target.LastIndexOfAnyExceptInRange((byte)0, (byte)' ') + 1)];
        if (target.IsEmpty || HasScheme(target, "data:"u8) || HasScheme(target, "javascript:"u8) || HasScheme(target, "about:"u8))
        {
            LinksToBase |= target.IsEmpty && kind == LinkKind.Page && !noFollow;
            return -1;
        }

        target = target[..Math.Min(target.Length, LongestTarget)];
        var hash = XxHash3.HashToUInt64(target, Seed);
        ref var index = ref CollectionsMarshal.GetValueRefOrAddDefault(indexByHash, hash, out var seen);
        if (!seen)
        {
            index = links.Count;
            PageLimits.Check(index + 1, PageLimits.Links, "links");
            links.Add(new Link(EncodeQuery(Encoding.UTF8.GetString(target)), kind, noFollow, null));
        }
        else if (links[index] is var first && (kind < first.Kind || (first.NoFollow && !noFollow)))
        {
            links[index] = first with { Kind = kind < first.Kind ? kind : first.Kind, NoFollow = first.NoFollow && noFollow };
        }

        return index;
    }

    public ref Link this[int index] => ref CollectionsMarshal.AsSpan(links)[index];

    /// <summary>Notes what may be a link. Guesses past the limit on links are dropped, and never cost a page the rest.</summary>
    public void Guess(string target, bool noFollow)
    {
        if (guesses.Count < PageLimits.Links && target.Split('#')[0].Trim() is { Length: > 0 } url)
        {
            guesses.Add((EncodeQuery(url), noFollow));
        }
    }

    /// <summary>The links, and then the guesses that lead where no link does, however either is spelled.</summary>
    public Link[] ToArray(WebUrl baseUrl)
    {
        if (guesses.Count == 0)
        {
            return [.. links];
        }

        WebUrl? Resolve(string target) => WebUrl.Read(target, baseUrl).Url;
        HashSet<WebUrl?> known = [null, .. links.Select(link => Resolve(link.Target))];
        var unknown = guesses.Where(guess => known.Add(Resolve(guess.Target))).Take(PageLimits.Links - links.Count);
        return [.. links, .. unknown.Select(guess => new Link(guess.Target, LinkKind.Guess, guess.NoFollow, null))];
    }

    /// <summary>A browser sends a link's path in UTF-8, and its query in the page's charset.</summary>
    public string EncodeQuery(string target) =>
        charset != Charset.Utf8 && target.IndexOf('?') is >= 0 and var query && !Ascii.IsValid(target.AsSpan(query))
            ? target[..query] + charset.EncodeQuery(target[query..])
            : target;

    private static bool HasScheme(ReadOnlySpan<byte> target, ReadOnlySpan<byte> scheme) =>
        target.Length >= scheme.Length && target[scheme.Length - 1] == ':'
        && Ascii.EqualsIgnoreCase(target[..scheme.Length], scheme);
}
