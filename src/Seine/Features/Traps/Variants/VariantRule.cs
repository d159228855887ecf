using Seine.Urls;

namespace Seine.Traps;

/// <summary>Says whether all that a URL adds to a held page has brought nothing so far.</summary>
internal sealed class VariantRule(VariantFinder finder, PatternScores scores)
{
    /// <summary>How often a value must have brought nothing itself, where its parameter is barren.</summary>
    private const int TrialsOfAValue = 2;

    /// <summary>The patterns for which a URL that was put last is passed over. None if it is to be fetched.</summary>
    public List<string> ReasonsToPassOver(Variant variant, string? referrer, bool referrerLed)
    {
        var barren = PatternsAgainst(variant, referrer, referrerLed, PatternScores.Barren);
        var mayBeAPage = variant.HasFreshName || variant.MayBeUnrelated || (variant.HasFreshValue && !variant.NamesAVersion);
        if (barren.Count > 0 || mayBeAPage
            || scores[variant.Url.Authority, PatternScores.AnySuspect].Score < PatternScores.AllBarren)
        {
            return barren;
        }

        return PatternsAgainst(variant, referrer, referrerLed, PatternScores.Suspect) is [_, ..] suspect ? suspect
            : HasASuspectParameter(variant, referrer) && !TurnsAPage(variant, referrer, referrerLed) ? [PatternScores.AnySuspect]
            : [];
    }

    /// <summary>The patterns that speak against a URL, each with at least this score. None if it is to be fetched.</summary>
    /// <param name="referrerLed">The page that links to it has brought something, or led to something.</param>
    public List<string> PatternsAgainst(Variant variant, string? referrer, bool referrerLed, int least)
    {
        var barren = variant.Additions.ConvertAll(addition => BarrenPattern(variant, addition, least));
        var against = barren.Contains(null) ? AsAView(variant, least) ?? WithoutBarrenParameters(variant, least) : barren;
        return against.Count == 0 || TurnsAPage(variant, referrer, referrerLed) ? [] : [.. against.OfType<string>().Distinct()];
    }

    /// <summary>
    /// A suspect view or revision of a page that is not held had better wait for the page itself. A link to a new name that
    /// keeps the view of its own page, as from a folder to a folder in it, may have no plainer form to wait for.
    /// </summary>
    public bool HasASuspectParameter(Variant variant, string? referrer)
    {
        var kept = variant.HasFreshName && referrer is not null ? UrlPart.Of(WebUrl.FromHref(referrer)) : [];
        int Score(string? pattern) => scores[variant.Url.Authority, pattern].Score;
        bool HasShownPages(string view) => variant.HasFreshName && Score(Variant.OfAnyPage(view)) < 0;
        return Score(variant.Omission) >= PatternScores.Suspect || variant.Parts.Exists(
            part => part is { IsParameter: true, IsFolder: false, Kind: not UrlPartKind.Number } && !kept.Contains(part)
                && (part.IsWord ? part.With(part.Value) : part.AnyIdAmong(variant.Parts)) is var pattern
                && Score(pattern) >= PatternScores.Suspect && !HasShownPages(pattern));
    }

    private string? BarrenPattern(Variant variant, Addition addition, int least)
    {
        var host = variant.Url.Authority;
        var any = scores[host, addition.AnyValue].Score;
        if (addition.View is null)
        {
            return any >= least ? addition.AnyValue : null;
        }

        var ignored = scores[host, addition.Ignored].Score;
        if (ignored >= least)
        {
            return addition.Ignored;
        }

        var own = addition.IsFresh ? 0 : scores[host, addition.View].Score;

        // A listing's filters stand and fall together. A page's views do not: its comments may be worth what its history is not.
        var isOneOfASet = !variant.SharesAName || ignored >= PatternScores.Suspect;
        return own >= least ? addition.View : isOneOfASet && own >= TrialsOfAValue && any >= least ? addition.AnyValue : null;
    }

    /// <summary>A barren view that has brought nothing whatever came with it.</summary>
    private List<string?>? AsAView(Variant variant, int least) => variant.Views
        .Where(view => scores[variant.Url.Authority, view].Score >= least)
        .Select(Variant.OfAnyPage)
        .FirstOrDefault(pattern => scores[variant.Url.Authority, pattern].Score >= least) is { } barren ? [barren] : null;

    /// <summary>The nearest page may differ by a useful filter, while a plainer one differs by barren ones alone.</summary>
    private List<string?> WithoutBarrenParameters(Variant variant, int least)
    {
        var barren = BarrenParameters(variant, variant.Parts, least);
        return !variant.HasFreshValue && barren.Count > 0 && finder.Holds(variant.Parts.Except(barren.Select(each => each.Part)))
            ? barren.ConvertAll(each => (string?)each.Pattern)
            : [];
    }

    /// <summary>
    /// A listing's later pages may have items that its first did not. So paging is followed to its end under any one sort order
    /// or filter, and under several for as long as it brings something.
    /// </summary>
    private bool TurnsAPage(Variant variant, string? referrer, bool referrerLed)
    {
        var host = variant.Url.Authority;
        if (referrer is null || !variant.Parts.Exists(part => IsPaging(host, part)))
        {
            return false;
        }

        var from = UrlPart.Of(WebUrl.FromHref(referrer));
        var added = VariantFinder.Added(variant.Parts, from);
        var barren = BarrenParameters(variant, from.FindAll(part => !IsPaging(host, part)), PatternScores.Suspect).Count;
        var isBackToTheFirst = added is [{ Value: "0" or "1" } first]
            && from.Exists(part => part.Name == first.Name && part.Value != "0") && finder.Holds(variant.Parts.Except(added));
        return added.Exists(part => IsPaging(host, part)) && !isBackToTheFirst
            && (added.Count == 1 ? barren <= 1 || referrerLed : barren == 0 && !added.Exists(part => part.Value is "0" or "1"));
    }

    private bool IsPaging(string host, UrlPart part) =>
        part is { IsParameter: true, Kind: UrlPartKind.Number } && scores[host, part.With("*")].Pages;

    private List<(UrlPart Part, string Pattern)> BarrenParameters(Variant variant, List<UrlPart> parts, int least) =>
    [
        .. from part in parts
           where part.IsParameter
           let view = part.IsWord && !finder.IsListOfKnownValues(part, variant.Url) ? part.With(part.Value) : null
           let anyValue = part.Kind == UrlPartKind.Token ? part.AnyIdAmong(variant.Parts) : part.With("*")
           let addition = new Addition(part, IsFresh: false, view, anyValue, 0)
           let pattern = BarrenPattern(variant, addition, least)
           where pattern is not null
           select (part, pattern),
    ];
}
