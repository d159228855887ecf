using Seine.Urls;

namespace Seine.Traps;

/// <summary>A URL, seen as what it adds to the nearest page that the crawl holds.</summary>
/// <param name="Original">That page. Null where the URL is a seed, or a plainer form of a page that is held.</param>
/// <param name="Subject">The hash of what the two URLs share.</param>
internal sealed record Variant(WebUrl Url, List<UrlPart> Parts, WebUrl? Original, List<Addition> Additions, ulong Subject)
{
    /// <summary>It has a value that no fetched URL had, which may be the id of a page of its own.</summary>
    public bool HasFreshValue => Additions.Exists(addition => addition.IsFresh);

    /// <summary>That value is a word, or a number in the path, which seldom stands for a revision.</summary>
    public bool HasFreshName => Additions.Exists(
        each => each is { IsFresh: true, Part: { IsWord: true } or { Kind: UrlPartKind.Number, IsParameter: false } });

    /// <summary>Such as <c>h=# beside f left out</c>, where a held page has this URL but for some tokens.</summary>
    public string? Omission { get; init; }

    /// <summary>One token may be an item's id. Several say which version of what is shown.</summary>
    public bool NamesAVersion => Parts.Count(part => part.Kind == UrlPartKind.Token) > 1;

    /// <summary>
    /// The values that it shares with its original and that are rare among URLs of its kind, as a page's name is.
    /// </summary>
    public List<UrlPart> SharedNames { get; init; } = [];

    public bool SharesAName => SharedNames.Count > 0;

    /// <summary>The page that links to it has brought nothing of its own, as a list of revisions has not.</summary>
    public bool WasFoundInAView { get; init; }

    /// <summary>It shares a number with its original, which may count something else there: product 5, and category 5.</summary>
    public bool MayBeUnrelated { get; init; }

    /// <summary>Variants of one kind are made from one template.</summary>
    public ulong Kind => Additions.Aggregate(
        Trap.Hash(Url.Authority), (sum, each) =>
            sum + Trap.Hash(each is { IsFresh: false, View: { } view } ? view : each.Part.Name));

    /// <summary>
    /// The parameters and the last segment that may name its view. Beside a fresh value, only those that it adds.
    /// </summary>
    public IEnumerable<string> Views => Additions
        .Where(each => !each.IsFresh && !each.Part.IsFolder && (each.Part.IsParameter || each.Part.Name.EndsWith('}')))
        .Select(each => each.View)
        .Concat((HasFreshValue || Additions.Count == 0 ? [] : Parts)
            .Where(part => part is { IsParameter: true, IsWord: true, IsFolder: false }).Select(part => part.With(part.Value)))
        .OfType<string>().Distinct();

    /// <summary>The pattern of a view whatever else its URL has, as in the form that would create a missing page.</summary>
    public static string OfAnyPage(string view) => $"{view} of any page";
}

/// <summary>A part that a URL has and its original has not, with the patterns under which its worth is learnt.</summary>
/// <param name="IsFresh">No URL with this value has been fetched.</param>
/// <param name="View">Such as <c>action=edit</c> or <c>/*/history</c>, where the value is a word.</param>
/// <param name="AnyValue">Such as <c>sort=*</c> or <c>oldid=#</c>.</param>
/// <param name="Key">What is remembered of it once it is fetched.</param>
internal sealed record Addition(UrlPart Part, bool IsFresh, string? View, string? AnyValue, ulong Key)
{
    /// <summary>A parameter that the site ignores, such as the address to go back to.</summary>
    public string? Ignored => Part is { IsParameter: true, IsWord: true } ? Part.With("anything") : null;

    public IEnumerable<string> Patterns => new[] { View, AnyValue }.OfType<string>();
}
