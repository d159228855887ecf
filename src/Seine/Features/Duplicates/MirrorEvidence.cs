using Seine.Storage;
using Seine.Urls;

namespace Seine.Duplicates;

/// <summary>
/// Makes a <see cref="MirrorClaim"/> when a page repeats one on another host, and tests it on every later pair of counterparts.
/// It must see each page after its group is known.
/// </summary>
internal sealed class MirrorEvidence(Database database, DuplicateOptions options)
{
    // These bound the work for a page on a host that very many others have a page in common with.
    private const int MostClaimsAgainst = 8;
    private const int MostOpenClaims = 32;

    private readonly string[] suffixes = WinnerRules.ReadSuffixes(options.PreferSuffixes);

    /// <summary>Is told of a host that has skipped URLs which may be worth fetching after all.</summary>
    public required Action<string> OnRecheckNeeded { private get; init; }

    public void Weigh(WebUrl url)
    {
        if (Find(url.Href) is not { } page)
        {
            return;
        }

        foreach (var claim in MirrorClaim.About(database, url.Authority))
        {
            if (claim.OriginalOf(url.Href) is { } original)
            {
                Test(claim, page, Find(original));
            }
            else if (claim.CopyOf(url.Href) is { } other && Find(other) is { } copy)
            {
                Test(claim, copy, page);
            }
        }

        if (page.Group is { } winner && WebUrl.FromHref(winner) is var repeated && repeated.Authority != url.Authority)
        {
            Propose(page, Find(winner)!);
        }
    }

    /// <summary>What the catalog knows of a URL, or null if it was never met.</summary>
    public MirroredPage? Find(string url) => database.First(
        """
        SELECT p.outcome, s.reason, iif(h.content > 0 AND v.role = 0, coalesce(w.url, u.url), NULL), v.canonical
        FROM urls u LEFT JOIN pages p ON p.url_id = u.id LEFT JOIN visits v ON v.id = p.visit_id
          LEFT JOIN skipped s ON s.url_id = u.id LEFT JOIN holders h ON h.url_id = u.id
          LEFT JOIN duplicates d ON d.url_id = u.id LEFT JOIN urls w ON w.id = d.winner_id
        WHERE u.url = ?1
        """,
        row => new MirroredPage(WebUrl.FromHref(url), row.TextOrNull(0), row.TextOrNull(1), row.TextOrNull(2), row.TextOrNull(3)),
        url);

    private void Test(MirrorClaim claim, MirroredPage copy, MirroredPage? original)
    {
        if (copy.Skipped == MirrorSkipper.Code && original is { CanServe: false })
        {
            OnRecheckNeeded(claim.Host);
        }

        // Pages that all repeat one, such as a sign-in form, agree only at that one's own path.
        var change = (copy, original) switch
        {
            ({ Group: not null }, null) => MirrorClaim.NoCounterpart,
            ({ Group: { } group }, { Group: { } other }) when group == other =>
                group.EndsWith(copy.Url.Href[(claim.Prefix.Length - 1)..], StringComparison.Ordinal) ? MirrorClaim.Agreement : 0,
            ({ Group: not null }, { Outcome: not null }) => MirrorClaim.Disagreement,
            _ => 0,
        };
        if (change == 0)
        {
            return;
        }

        claim = claim.After(change);
        (claim is { Verdict: MirrorVerdict.Open } && original?.Names(copy) == true ? claim.Reversed() : claim).Save(database);
        if (claim.IsWithdrawn)
        {
            OnRecheckNeeded(claim.Host);
        }
    }

    private void Propose(MirroredPage a, MirroredPage b)
    {
        if (MirrorClaim.Between(a.Url, b.Url) is not { } claim)
        {
            return;
        }

        var known = MirrorClaim.About(database, claim.Host);
        if (known.Exists(other => other.OriginalOf(a.Url.Href) == b.Url.Href || other.CopyOf(a.Url.Href) == b.Url.Href)
            || !HasRoom(claim.Host) || !HasRoom(claim.OriginalHost))
        {
            return;
        }

        var isCopy = a.Names(b) || (!b.Names(a) && Standing(a.Url).CompareTo(Standing(b.Url)) > 0);
        claim = isCopy ? claim : claim.Reversed();
        if (MirrorClaim.Against(database, claim.Host).Count < MostClaimsAgainst)
        {
            claim.After(MirrorClaim.Agreement).Save(database);
        }
    }

    private bool HasRoom(string host) =>
        database.Number("SELECT count(*) FROM mirrors WHERE (host = ?1 OR original = ?1) AND verdict = 0", host) < MostOpenClaims;

    /// <summary>The least is the original: a preferred suffix, and then the host that the crawl met first.</summary>
    private (int, long) Standing(WebUrl url) => (
        WinnerRules.PlaceAmong(suffixes, url),
        database.Number("SELECT min(id) FROM urls WHERE url >= ?1 || '/' AND url < ?1 || '0'", url.Origin) ?? 0);
}

/// <param name="Outcome">Its status or its failure, once it has been tried.</param>
/// <param name="Skipped">The code of the reason why it was not.</param>
/// <param name="Group">The URL of its group's winner, if it is a page with text.</param>
internal sealed record MirroredPage(WebUrl Url, string? Outcome, string? Skipped, string? Group, string? Canonical)
{
    /// <summary>It was fetched or is going to be, here or on the host that this one mirrors.</summary>
    public bool CanServe => Outcome is ['2' or '3', _, _] || (Outcome is null && Skipped is null or MirrorSkipper.Code);

    public bool Names(MirroredPage other) => Canonical == other.Url.Href;
}
