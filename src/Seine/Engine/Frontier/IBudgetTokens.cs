namespace Seine.Frontier;

/// <summary>
/// The limits that span hosts. A worker holds a token for one lease, and loses it with that lease. Any thread may call it.
/// </summary>
internal interface IBudgetTokens
{
    /// <summary>Takes one token from each pool, or none at all.</summary>
    ValueTask<TokenGrant> TakeAsync(Lease lease, IReadOnlyList<TokenPool> pools);

    /// <summary>Gives tokens back, or spends them for good.</summary>
    ValueTask ReleaseAsync(IReadOnlyList<TokenRelease> releases);
}

/// <param name="Limit">The most tokens that may be held or spent. With none, the pool only counts.</param>
internal readonly record struct TokenPool(string Name, long? Limit);

internal readonly record struct TokenRelease(Lease Lease, IReadOnlyList<TokenPool> Pools, bool Spent);

/// <param name="Lacking">The pool that had no token, or null where all were granted.</param>
/// <param name="ForGood">Its tokens are all spent, rather than held by others who may yet give them back.</param>
internal readonly record struct TokenGrant(TokenPool? Lacking = null, bool ForGood = false);
