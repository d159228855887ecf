using Seine.Storage;

namespace Seine.Search;

/// <summary>
/// Orders the pages that match a query, with no more work in a large index than in a small one. Only the best candidates and the
/// first pages that were found are scored. The other matches follow them, in the order in which they were found.
/// </summary>
/// <param name="mostPagesOfTerm">
/// FTS5's BM25 counts every page that has a term. So a term on more pages than this must match, but has no weight.
/// </param>
internal sealed class Ranking(Database index, SearchQuery query, int mostPagesOfTerm = 20_000)
{
    private const int MostCandidates = 1_000;
    private const int MostFirstFound = 400;
    private const int MostListed = 20_000;

    public IEnumerable<(long UrlId, double Score)> Hits()
    {
        var first = RowIds("words", query.InPages, MostFirstFound).ToHashSet();
        var candidates = RowIds("leads", query.InCandidates, MostCandidates).Select(SearchCandidate.Of).ToList();
        var isAll = first.Count < MostFirstFound;
        candidates.RemoveAll(candidate => isAll && !first.Contains(candidate.UrlId));

        var scores = Weigh([.. first, .. candidates.Select(candidate => candidate.UrlId)], candidates);
        foreach (var candidate in candidates.Where(candidate => candidate.IsTitle))
        {
            var title = index.First("SELECT title FROM entries WHERE url_id = ?1", row => row.Text(0), candidate.UrlId);
            scores[candidate.UrlId] += TitleBoost.Likeness(title ?? "", query.OwnWords);
        }

        // A candidate knows too little of its page to rule out an unwanted word.
        return scores.Select(hit => (UrlId: hit.Key, Score: hit.Value))
            .OrderByDescending(hit => hit.Score).ThenBy(hit => hit.UrlId)
            .Where(hit => first.Contains(hit.UrlId) || Matches(hit.UrlId))
            .Concat(RowIds("words", query.InPages, MostListed).Where(id => !scores.ContainsKey(id)).Select(id => (id, 0.0)));
    }

    public bool Matches(long urlId) =>
        index.Number("SELECT 1 FROM words WHERE words MATCH ?1 AND rowid = ?2", query.InPages, urlId) is not null;

    /// <summary>From 0 to 1 for each page.</summary>
    private Dictionary<long, double> Weigh(HashSet<long> urlIds, List<SearchCandidate> candidates)
    {
        var scores = urlIds.ToDictionary(urlId => urlId, _ => 0.0);
        var terms = urlIds.Count == 0 ? [] : query.Terms.Where(term => !IsCommon(term)).ToList();
        if (terms is [])
        {
            candidates.ForEach(candidate => scores[candidate.UrlId] = Math.Max(scores[candidate.UrlId], candidate.Strength));
            return scores;
        }

        var weights = index.All(
            """
            SELECT rowid, -bm25(words, 10, 3, 1, 0) FROM words
            WHERE words MATCH ?1 AND rowid <= ?2 AND +rowid IN (SELECT value FROM json_each(?3))
            """,
            row => (UrlId: row.Long(0), Bm25: row.Double(1)),
            SearchQuery.AnyOf(terms), urlIds.Max(), $"[{string.Join(',', urlIds)}]");
        var best = weights.Select(hit => hit.Bm25).Append(double.Epsilon).Max();
        weights.ForEach(hit => scores[hit.UrlId] = hit.Bm25 / best);
        return scores;
    }

    private bool IsCommon(string term) =>
        index.Number("SELECT 1 FROM words WHERE words MATCH ?1 LIMIT 1 OFFSET ?2", term, mostPagesOfTerm) is not null;

    private IEnumerable<long> RowIds(string table, string expression, int most) =>
        index.Stream($"SELECT rowid FROM {table} WHERE {table} MATCH ?1 LIMIT ?2", row => row.Long(0), expression, most);
}
