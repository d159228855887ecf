using Seine.Storage;
using Seine.Urls;

namespace Seine.Traps;

/// <summary>
/// Turns what each variant brought into its patterns' scores. A page with a value that no other had is taken for content unless
/// it shows otherwise, and content is to the credit of the pages that led to it.
/// </summary>
internal sealed class VariantLearner(PatternScores scores)
{
    private const int MostStepsBack = 4, RevisionsCounted = 2;

    private readonly RecentCache<ulong, Trial> trials = new(Trap.Memory);
    private readonly RecentCache<ulong, int> revisions = new(Trap.Memory / 5);

    /// <summary>A fresh value is enough, unless it may as well be a filter's or a revision's.</summary>
    public static bool IsContent(Variant variant, string? referrer, Novelty novelty) => novelty switch
    {
        Novelty.New or Novelty.Fuller => true,
        Novelty.Unsure =>
            variant.Original is null || variant.MayBeUnrelated || (variant.HasFreshValue && !Narrows(variant, referrer)
            && variant is not { WasFoundInAView: true, SharesAName: true, HasFreshName: false }),
        Novelty.Borrowed => variant.MayBeUnrelated
            || (variant.HasFreshValue && !Narrows(variant, referrer) && (variant.HasFreshName || !variant.SharesAName)),
        Novelty.Revision => variant.HasFreshName && !Narrows(variant, referrer),
        _ => false,
    };

    public bool Led(string? url) => trials.TryGet(Trap.Hash(url), out var trial) && trial.IsCredited;

    /// <summary>Returns whether the page stands for itself, and not for its original.</summary>
    public bool Learn(Variant variant, string? referrer, Novelty novelty, IEnumerable<WebUrl> newLinks)
    {
        var (host, trial) = (variant.Url.Authority, Remember(variant, referrer));
        var isContent = IsContent(variant, referrer, novelty);
        if (isContent)
        {
            // A page with a value of its own shows nothing of what its view adds to a page that is held.
            var views = variant.HasFreshValue && novelty is not (Novelty.New or Novelty.Fuller)
                ? variant.Additions.Select(each => each.View)
                : [];
            Credit(trial, trial.Patterns.Except(views).OfType<string>());
            CreditPathTo(referrer);
        }

        foreach (var pattern in ToBlame(variant, novelty, isContent).OfType<string>().Distinct())
        {
            scores.Blame(host, pattern);
        }

        // The page without its tokens may be a later revision than the one held, so any difference counts.
        if (variant.Omission is { } omission)
        {
            (novelty == Novelty.None ? scores.Blame : (Action<string, string>)scores.Credit)(host, omission);
        }

        // A page at another path differs from its original whatever its parameters do.
        var differs = novelty is not (Novelty.Same or Novelty.None)
            && !variant.Additions.Exists(each => each is { IsFresh: true, Part.IsParameter: false });
        foreach (var fresh in variant.Additions.Where(each => each.IsFresh && differs))
        {
            if (scores[host, fresh.Ignored].Score > 0)
            {
                scores.Credit(host, fresh.Ignored!);
            }
        }

        if (novelty != Novelty.Revision && referrer is not null)
        {
            NotePaging(variant, WebUrl.FromHref(referrer), newLinks);
        }

        return isContent || variant.Original is null;
    }

    /// <summary>Scores the URLs that were put last as one, since a host may have hundreds of patterns to try.</summary>
    public void LearnFromLast(Variant variant, string? referrer, Novelty novelty)
    {
        var host = variant.Url.Authority;
        if (novelty is Novelty.New or Novelty.Fuller || (variant.HasFreshName && IsContent(variant, referrer, novelty)))
        {
            scores.Credit(host, PatternScores.AnySuspect);
        }
        else
        {
            scores.Blame(host, PatternScores.AnySuspect);
        }
    }

    /// <summary>Keeps a page's patterns until its links have been followed.</summary>
    public Trial Remember(Variant variant, string? referrer)
    {
        // What a page with a name or a token of its own brings is owed to that, and not to what comes with it.
        var tokens = variant.Additions.FindAll(each => each is { IsFresh: true, Part.Kind: UrlPartKind.Token });
        var causes = variant.HasFreshName ? [] : tokens.Count > 0 ? tokens : variant.Additions;
        var patterns = causes.SelectMany(addition => addition.Patterns).Concat(OfAnyPage(variant));
        var trial = new Trial(variant.Url.Authority, [.. patterns.Distinct()], Trap.Hash(referrer));
        trials.Set(Trap.Hash(variant.Url.Href), trial);
        return trial;
    }

    /// <summary>The page has led to content.</summary>
    public void CreditPathTo(string? referrer)
    {
        var key = Trap.Hash(referrer);
        for (var step = 0; step < MostStepsBack && trials.TryGet(key, out var trial) && !trial.HasLed; step++, key =
            trial.Referrer)
        {
            trial.HasLed = true;
            Credit(trial, trial.Patterns);
        }
    }

    private void Credit(Trial trial, IEnumerable<string> patterns)
    {
        foreach (var pattern in trial.IsCredited ? [] : patterns)
        {
            scores.Credit(trial.Host, pattern);
        }

        trial.IsCredited = true;
    }

    /// <summary>A fresh value may be the id of a page, so only strong evidence counts against its parameter.</summary>
    private IEnumerable<string?> ToBlame(Variant variant, Novelty novelty, bool isContent)
    {
        var (fresh, known) = (variant.Additions.FindAll(each => each.IsFresh), variant.Additions.FindAll(each => !each.IsFresh));
        var values = fresh.Where(each => each.Part.IsParameter).Select(each => each.View);
        var isRevision = novelty is Novelty.Same or Novelty.Revision || variant.NamesAVersion;
        return novelty is Novelty.New or Novelty.Fuller or Novelty.Unsure ? []
            : isContent ? values
            : fresh.Count == 0 ? [.. known.SelectMany(each => each.Patterns), .. OfAnyPage(variant)]
            : novelty == Novelty.Same && variant.HasFreshName ? [.. values, .. fresh.Select(each => each.Ignored)]
            : isRevision && !variant.HasFreshName && IsAnEarlyRevision(variant)
                ? [.. variant.Additions.SelectMany(each => each.Patterns), .. OfAnyPage(variant)]
            : novelty == Novelty.Borrowed && !variant.SharesAName ? values
            : [.. values, .. OfAnyPage(variant)];
    }

    /// <summary>
    /// A view is judged beside a fresh value from the start. Otherwise that begins once it has failed by itself, so that not
    /// every page's name gets a score.
    /// </summary>
    private IEnumerable<string> OfAnyPage(Variant variant) => variant.Views
        .Where(view => variant.HasFreshValue || scores[variant.Url.Authority, view].Score > 0).Select(Variant.OfAnyPage);

    /// <summary>
    /// Items that share a template look like revisions of one page. So only the first few of each subject count, and a parameter
    /// must show revisions of several pages.
    /// </summary>
    private bool IsAnEarlyRevision(Variant variant)
    {
        revisions.TryGet(variant.Subject + variant.Kind, out var count);
        revisions.Set(variant.Subject + variant.Kind, count + 1);
        return count < RevisionsCounted;
    }

    /// <summary>Whether the URL builds on the one that links to it, as a filter does.</summary>
    private static bool Narrows(Variant variant, string? referrer) =>
        referrer is not null && WebUrl.FromHref(referrer) is var from && from.PathSpan.SequenceEqual(variant.Url.PathSpan)
        && UrlPart.Of(from) is var parts
        && (parts.TrueForAll(variant.Parts.Contains) || (variant is { WasFoundInAView: true, HasFreshName: false }
            && parts.Exists(part => part.IsParameter && variant.Parts.Exists(own => own.Name == part.Name))));

    /// <summary>
    /// A listing's page is the first to link to another that differs in its number alone. A filter's page is not.
    /// </summary>
    private void NotePaging(Variant variant, WebUrl referrer, IEnumerable<WebUrl> newLinks)
    {
        foreach (var part in VariantFinder.Added(variant.Parts, UrlPart.Of(referrer))
            .Where(part => part is { IsParameter: true, Kind: UrlPartKind.Number }))
        {
            bool IsOnward(List<UrlPart> link) => link.Count == variant.Parts.Count
                && VariantFinder.Added(link, variant.Parts) is [{ IsWord: false } other] && other.Name == part.Name;
            if (newLinks.Any(link => link.PathSpan.SequenceEqual(variant.Url.PathSpan) && IsOnward(UrlPart.Of(link))))
            {
                scores.MarkAsPaging(variant.Url.Authority, part.With("*"));
            }
        }
    }

    internal sealed record Trial(string Host, string[] Patterns, ulong Referrer)
    {
        public bool IsCredited { get; set; }

        public bool HasLed { get; set; }
    }
}
