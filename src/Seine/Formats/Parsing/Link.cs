namespace Seine.Parsing;

/// <summary>Where one target is linked in several ways, the first of these wins.</summary>
internal enum LinkKind : byte
{
    Page,
    Frame,
    Refresh,
    Canonical,
    Asset,

    /// <summary>It only looks like a link: a URL in a data attribute, a click handler or an option of a menu.</summary>
    Guess,
}

/// <summary>A reference from a page. Each target stands once in a page's list.</summary>
/// <param name="Target">As written, decoded and less its fragment. Resolve it against <see cref="ParsedPage.BaseUrl"/>.</param>
/// <param name="NoFollow">Every link to this target on the page has <c>rel=nofollow</c>.</param>
/// <param name="Anchor">What the page says about it, when anchors were asked for.</param>
internal readonly record struct Link(string Target, LinkKind Kind, bool NoFollow, Anchor? Anchor);

/// <param name="Label">The link's own text.</param>
/// <param name="Nearby">The same, with a few words on each side.</param>
internal sealed record Anchor(string Label, string Nearby)
{
    /// <summary>
    /// A script is meant to turn it into a request that changes something, as <c>data-method="delete"</c> says.
    /// </summary>
    public bool IsAction { get; init; }

    /// <summary>The labels of the page's later links to the same target.</summary>
    public IReadOnlyList<string> Others { get; init; } = [];

    public IEnumerable<string> Labels => Others.Prepend(Label);

    /// <summary>Adds one more link to a target's anchor.</summary>
    public static Anchor? Join(Anchor? first, Anchor? next, bool isAction)
    {
        var joined = first is null || next is null || first.Labels.Contains(next.Label)
            ? first ?? next
            : first with { Others = [.. first.Others, next.Label] };
        return isAction ? (joined ?? new("", "")) with { IsAction = true } : joined;
    }
}
