using Seine.Storage;

namespace Seine.Traps;

/// <summary>What a variant's text adds to the crawl.</summary>
internal enum Novelty
{
    New,

    /// <summary>
    /// It says much more than its original, and than others of its kind, even if other pages have quoted all that.
    /// </summary>
    Fuller,

    /// <summary>Too little is known of its template to tell.</summary>
    Unsure,

    /// <summary>Nearly all of it stands on other pages. So does an item's text, where a listing shows it whole.</summary>
    Borrowed,

    /// <summary>It is an error, an exact repeat, or a short page that the site does not want indexed.</summary>
    None,

    /// <summary>It has its original's title and text.</summary>
    Same,

    /// <summary>It is an older revision of its original, or a comparison of two.</summary>
    Revision,
}

/// <summary>A page's words, and whether it asks not to be indexed.</summary>
internal sealed record PageText(string? Title, string Text, bool NoIndex);

/// <summary>
/// Compares a variant's text with its original's, with all that the host has said, and with its template, which is what the
/// variants of its kind say whatever their subject.
/// </summary>
internal sealed class NoveltyJudge
{
    private const int TemplateSamples = 5, LargestSample = 4_096, FullerBy = 2;

    // An entry in a list of revisions has about so many words: a date, a name and a summary.
    private const int WordsPerEntry = 20;

    private static readonly HashSet<ulong> NoWords = [];

    private readonly RecentCache<ulong, bool> said = new(Trap.Memory * 10);
    private readonly RecentCache<ulong, List<(ulong Subject, ulong[] Shingles)>> samples = new(256);

    /// <param name="versionsListed">How many of its links lead to numbered variants of its own subject.</param>
    /// <param name="isSuspect">It was put last. Without a name of its own, it then needs more than quoted text to count.</param>
    public Novelty Judge(Variant variant, PageText page, PageText? original, int versionsListed, bool isSuspect)
    {
        var host = Trap.Hash(variant.Url.Authority);
        var plain = Shingles.Of(page.Title, page.Text, NoWords);
        var blanked = Shingles.Words(original?.Title);
        blanked.UnionWith(Shingles.Words(string.Join(' ', variant.Parts.Where(part => part.IsWord).Select(part => part.Value))));
        var masked = Shingles.Of(page.Title, page.Text, blanked);
        var theirs = original is null ? [] : Shingles.Of(original.Title, original.Text, blanked);

        // Blanking a word must not make an old sentence look new, so the lower count holds.
        var isRepeat = !Say(host ^ (Trap.Hash(page.Text) + (31 * Trap.Hash(page.Title))));
        var unsaid = masked.Count(shingle => !said.TryGet(host ^ shingle, out _) && !theirs.Contains(shingle));
        var fresh = Math.Min(unsaid, plain.Count(shingle => Say(host ^ shingle)));
        foreach (var shingle in masked.Where(shingle => !plain.Contains(shingle)))
        {
            Say(host ^ shingle);
        }

        var template = TemplateOf(variant, masked);
        var own = masked.Count(shingle => template?.Contains(shingle) != true);
        if (page.Text != "" && (page.Title, page.Text) == (original?.Title, original?.Text))
        {
            return Novelty.Same;
        }

        // What one view of a page has said in full, the next only repeats, however short the page itself is.
        var isFirstToSayIt = variant.SharesAName && masked.Count(shingle => Say(variant.Subject + shingle)) * 2 >= own;
        var isOnlyQuoted = isSuspect && !variant.HasFreshName && fresh * 5 <= own;
        if (original is not null && !isRepeat && isFirstToSayIt && !isOnlyQuoted && own >= FullerBy * theirs.Count + WordsPerEntry
            && masked.Count(shingle => Say(variant.Kind + shingle)) * 2 >= masked.Count)
        {
            return Novelty.Fuller;
        }

        if (original is not null && template is not null && BearsTitle(page, original, variant))
        {
            theirs.ExceptWith(template);
            var shared = masked.Count(theirs.Contains);

            // Otherwise it may be an item that its listing quotes, or a thread's next page under the same opening post.
            var isNearCopy = shared * 4 >= Math.Max(own, theirs.Count) && fresh * 5 <= own;
            if (shared > 0 && (isNearCopy || (variant is { WasFoundInAView: true, SharesAName: true } && shared * 8 >= own)))
            {
                return Novelty.Revision;
            }
        }

        var isMostlyFresh = fresh > 0 && fresh * 2 >= masked.Count;
        return isRepeat || (page.NoIndex && original is { NoIndex: false } && !isMostlyFresh) ? Novelty.None
            : fresh <= versionsListed * WordsPerEntry ? Novelty.Borrowed
            : template is null ? (isMostlyFresh ? Novelty.New : Novelty.Unsure)
            : fresh * 5 <= own ? Novelty.Borrowed
            : Novelty.New;
    }

    /// <summary>Another item has another title. A view's own name, as in "edit" or "view", may come and go.</summary>
    private static bool BearsTitle(PageText page, PageText original, Variant variant)
    {
        var missing = Shingles.Words(original.Title);
        missing.ExceptWith(Shingles.Words(page.Title));
        var replaced = VariantFinder.Added(UrlPart.Of(variant.Original!), variant.Parts)
            .Where(part => part.IsWord && variant.Additions.Exists(each => !each.IsFresh && each.Part.Name == part.Name));
        missing.ExceptWith(Shingles.Words(string.Join(' ', replaced.Select(part => part.Value))));
        return page.Title is null || missing.Count == 0;
    }

    /// <summary>Returns whether it had not been said.</summary>
    private bool Say(ulong saying)
    {
        if (said.TryGet(saying, out _))
        {
            return false;
        }

        said.Set(saying, true);
        return true;
    }

    /// <summary>Null until variants of this kind have been seen for two other subjects.</summary>
    private HashSet<ulong>? TemplateOf(Variant variant, HashSet<ulong> shingles)
    {
        if (!samples.TryGet(variant.Kind, out var known))
        {
            samples.Set(variant.Kind, known = []);
        }

        known.RemoveAll(sample => sample.Subject == variant.Subject);
        HashSet<ulong>? template = known.Count < 2 ? null : [.. known[0].Shingles];
        known.Skip(1).ToList().ForEach(sample => template?.IntersectWith(sample.Shingles));
        known.Add((variant.Subject, [.. shingles.Take(LargestSample)]));
        known.RemoveRange(0, Math.Max(0, known.Count - TemplateSamples));
        return template;
    }
}
