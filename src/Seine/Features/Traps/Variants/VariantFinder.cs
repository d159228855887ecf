using System.Numerics;
using Seine.Storage;
using Seine.Urls;

namespace Seine.Traps;

/// <summary>
/// Finds the held page that a URL is a variant of: the one that shares its rarest values. A page's name stands in few URLs and a
/// view's name in many, so this needs no knowledge of the site. What it forgets looks fresh, and is fetched.
/// </summary>
internal sealed class VariantFinder
{
    // Words name a page, and tokens more often its version, so a shared word counts for more.
    private const double WeightOfTokens = 0.25;
    private const int MostViewsOfViews = 4;

    private readonly RecentCache<ulong, bool> linksMet = new(Trap.Memory * 4);
    private readonly RecentCache<ulong, int> linksWithValue = new(Trap.Memory * 4);
    private readonly RecentCache<ulong, bool> valuesFetched = new(Trap.Memory * 4);
    private readonly RecentCache<ulong, WebUrl> firstWithValue = new(Trap.Memory);
    private readonly RecentCache<ulong, WebUrl> originalOfView = new(Trap.Memory);
    private readonly RecentCache<ulong, WebUrl> heldByParts = new(Trap.Memory * 2);

    /// <summary>Counts a link's values, and returns whether it is new.</summary>
    public bool Meet(WebUrl link)
    {
        if (linksMet.TryGet(link.Key, out _))
        {
            return false;
        }

        linksMet.Set(link.Key, true);
        foreach (var key in UrlPart.Of(link).SelectMany(part => new[] { part.Key, NameKey(link, part) }).Distinct())
        {
            linksWithValue.Set(key, LinksWith(key) + 1);
        }

        return true;
    }

    public Variant Find(WebUrl url, string? referrer)
    {
        var parts = UrlPart.Of(url);
        var plain = new Variant(url, parts, null, [], Sum(parts));
        var holders = parts.Where(part => part.Kind != UrlPartKind.Number).OrderByDescending(Rarity).Take(2)
            .Select(part => firstWithValue.TryGet(part.Key, out var held) && held != url ? held : null).OfType<WebUrl>().ToList();
        if (holders.Select(UrlPart.Of).FirstOrDefault(held => IsPlainer(parts, held)) is { } longer)
        {
            var omitted = Added(longer, parts);
            var omitsOnlyTokens = omitted.Count > 0 && Added(parts, longer).Count == 0
                && omitted.TrueForAll(part => part is { IsParameter: true, Kind: UrlPartKind.Token });
            return omitsOnlyTokens ? plain with { Omission = $"{omitted[0].AnyIdAmong(longer)} left out" } : plain;
        }

        var fromReferrer = referrer is not null && WebUrl.FromHref(referrer) is var from && from.Authority == url.Authority
            ? Against(plain, Behind(from, parts))
            : null;

        // A URL with a name of its own shares only common words with the holders.
        var best = holders.Select(held => Against(plain, held)).Where(choice => choice is { HasFreshName: false })
            .Concat(Neighbours(plain, referrer))
            .Append(fromReferrer).OfType<Variant>()
            .MinBy(Distance) ?? plain;
        return best with { WasFoundInAView = originalOfView.TryGet(Trap.Hash(referrer), out _) };
    }

    /// <summary>Whether the crawl holds the page that has just these parts.</summary>
    public bool Holds(IEnumerable<UrlPart> parts) => heldByParts.TryGet(Sum(parts), out _);

    /// <summary>Notes a URL that was fetched.</summary>
    /// <param name="isHeld">It gave a page.</param>
    /// <param name="isContent">That page is no mere view of another, so it may stand for the values in its URL.</param>
    /// <param name="isFuller">It says much more than its original, whose place it takes.</param>
    public void Add(Variant variant, bool isHeld, bool isContent, bool isFuller = false)
    {
        var (url, parts, all) = (variant.Url, variant.Parts, Sum(variant.Parts));
        variant.Additions.ForEach(addition => valuesFetched.Set(addition.Key, true));
        foreach (var part in parts)
        {
            valuesFetched.Set(part.Kind == UrlPartKind.Number ? PlaceKey(url, part.Name, part.Value) : part.Key, true);
            if (part.IsParameter)
            {
                valuesFetched.Set(part.PathKey, true);
                foreach (var value in part.Members.Append(part.Value))
                {
                    valuesFetched.Set(PlaceKey(url, part.Name, value), true);
                }

                if (isHeld)
                {
                    heldByParts.Set(SiblingKey(all, part), url);
                }
            }

            if (isHeld && part.Kind != UrlPartKind.Number && (firstWithValue.TryGet(part.Key, out var first)
                ? (isFuller && variant.SharedNames.Contains(part))
                    || (variant.Original is null && IsPlainer(parts, UrlPart.Of(first)))
                : isContent || part.Kind == UrlPartKind.Token))
            {
                firstWithValue.Set(part.Key, url);
            }
        }

        if (isHeld)
        {
            heldByParts.Set(all, url);
        }

        if (isHeld && !isContent && variant.Original is { } original)
        {
            originalOfView.Set(Trap.Hash(url.Href), original);
        }
    }

    /// <summary>
    /// A word counts as shared wherever it stands, since a title moves from the path to the query in many a wiki.
    /// </summary>
    public static List<UrlPart> Added(List<UrlPart> parts, List<UrlPart> original) => parts.FindAll(part => !original.Exists(
        other => other.Key == part.Key && !part.IsInAnotherFolderThan(other)
            && (part.Kind != UrlPartKind.Number || !(part.IsParameter && other.IsParameter) || part.Name == other.Name)));

    /// <summary>A page at an old revision must not stand in for the same at a named one, such as HEAD, or at none.</summary>
    private static bool IsPlainer(List<UrlPart> parts, List<UrlPart> held) =>
        Added(parts, held) is var added && added.Count == 0
            ? parts.Count < held.Count
            : added.FindAll(part => part.IsWord) is [_, ..] words && words.TrueForAll(
                word => word.IsParameter && held.Exists(other => other.Name == word.Name && other.Kind == UrlPartKind.Token));

    /// <summary>The URL against the held pages that lack one of its parts, or have another value for it.</summary>
    private IEnumerable<Variant?> Neighbours(Variant plain, string? referrer)
    {
        foreach (var part in plain.Parts.Where(part => part.IsParameter || part == plain.Parts[^1]))
        {
            if (heldByParts.TryGet(plain.Subject - Mixed(part), out var held))
            {
                yield return Against(plain, held);
            }
            else if (part.IsParameter && heldByParts.TryGet(SiblingKey(plain.Subject, part), out held)
                && Against(plain, Behind(held, plain.Parts)) is { } sibling && (sibling.SharesAName || !sibling.HasFreshName))
            {
                var sharesOnlyANumber = sibling.SharedNames is [{ Kind: UrlPartKind.Number, IsParameter: true }];
                yield return sibling with { MayBeUnrelated = sharesOnlyANumber && held.Href != referrer };
            }
        }
    }

    /// <summary>A page that is itself a mere view gives way to its original, unless the URL builds on it.</summary>
    private WebUrl Behind(WebUrl held, List<UrlPart> parts)
    {
        for (var step = 0; step < MostViewsOfViews && originalOfView.TryGet(Trap.Hash(held.Href), out var original)
            && Added(UrlPart.Of(held), parts).Count > 0; step++)
        {
            held = original;
        }

        return held;
    }

    private Variant? Against(Variant plain, WebUrl original)
    {
        var added = Added(plain.Parts, UrlPart.Of(original));
        var additions = added.ConvertAll(part => Describe(part, added, plain.Parts, plain.Url));
        var filters = Added(plain.Parts, UrlPart.Of(Behind(original, [])))
            .Where(part => part is { IsParameter: true, Kind: not UrlPartKind.Token });
        return added.Count == 0 ? null : new Variant(plain.Url, plain.Parts, original, additions, plain.Subject - Sum(added))
        {
            SharedNames = [.. plain.Parts.Except(added).Except(filters).Where(shared => !IsListOfKnownValues(shared, plain.Url)
                && 2 * LinksWith(shared.Key) <= added.Max(part => LinksWith(NameKey(plain.Url, part))))],
        };
    }

    private Addition Describe(UrlPart part, List<UrlPart> added, List<UrlPart> parts, WebUrl url)
    {
        if (part.IsParameter && IsListOfKnownValues(part, url))
        {
            return new Addition(part, IsFresh: false, View: null, part.With("*"), part.PlacedKey);
        }

        // A word may say what a number counts, as in view=brand&id=5, unless the number gives a page by itself.
        var key = part.Kind != UrlPartKind.Number ? part.PathKey
            : part.IsParameter && Holds(parts.Where(other => !other.IsParameter || other == part))
                ? PlaceKey(url, part.Name, part.Value)
            : PlaceKey(url, part.Name, part.Value) + Sum(added.Where(other => other.IsWord && !IsListOfKnownValues(other, url)));
        var isFresh = part is { Kind: UrlPartKind.Number, IsParameter: false } || !valuesFetched.TryGet(key, out _);
        if (part.IsWord)
        {
            // A folder such as /v2/ holds a version of the site, which is no view.
            var view = part.IsParameter || !part.Value.Any(char.IsAsciiDigit) ? part.With(part.Value) : null;
            return new Addition(part, isFresh, view, part.IsParameter ? part.With("*") : null, key);
        }

        if (part.Kind == UrlPartKind.Number && !(isFresh && part.IsParameter))
        {
            return new Addition(part, isFresh, View: null, part.IsParameter ? part.With("*") : null, key);
        }

        return new Addition(part, isFresh, View: null, part.AnyIdAmong(parts), key);
    }

    /// <summary>Such as the sort order <c>2.-1</c>, or the colours <c>red,blue</c>.</summary>
    public bool IsListOfKnownValues(UrlPart part, WebUrl url) => part.Members is [_, ..] members
        && Array.TrueForAll(members, value => valuesFetched.TryGet(PlaceKey(url, part.Name, value), out _));

    private int LinksWith(ulong key) => linksWithValue.TryGet(key, out var count) ? count : 0;

    /// <summary>An original that has nothing that the URL lacks is the likelier one.</summary>
    private double Distance(Variant variant) => variant.Additions.Count(each => each.IsFresh)
        + (variant.Additions.Sum(each => Rarity(each.Part)) * (Sum(UrlPart.Of(variant.Original!)) == variant.Subject ? 0.5 : 1));

    private double Rarity(UrlPart part) =>
        (part.Kind == UrlPartKind.Token ? WeightOfTokens : 1) / Math.Pow(1 + LinksWith(part.Key), 2);

    private static ulong NameKey(WebUrl url, UrlPart part) => Trap.Hash(url.Authority) ^ Trap.Hash(part.Name);

    private static ulong PlaceKey(WebUrl url, string name, string value) =>
        Trap.Hash($"{url.Authority}{url.PathSpan}?{name}={value}");

    private static ulong SiblingKey(ulong all, UrlPart part) => all - Mixed(part) + Trap.Hash(part.Name);

    private static ulong Sum(IEnumerable<UrlPart> parts) => parts.Aggregate(0UL, (sum, part) => sum + Mixed(part));

    private static ulong Mixed(UrlPart part) => BitOperations.RotateLeft(part.PlacedKey, 29) * 0xBF58476D1CE4E5B9;
}
