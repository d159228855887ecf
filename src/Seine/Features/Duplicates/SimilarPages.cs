using Seine.Catalog;
using Seine.Inputs;
using Seine.Scoping;
using Seine.Similarity.Fingerprints;
using Seine.Similarity.Text;

namespace Seine.Duplicates;

/// <summary>
/// Finds the pages of a crawl that are nearest to a page or a text. Signatures propose them and the texts themselves rank them,
/// so a distant page may be missed but a similarity is never wrong. Keep one for many searches: from the second it has an index
/// in memory. It changes nothing in the folder, and one thread uses it at a time.
/// </summary>
public sealed class SimilarPages(CrawlFolder crawl)
{
    /// <summary>How many pages a search returns, unless it is told another number from 1 to 10,000.</summary>
    internal const int DefaultTop = 10;

    private const int MostTop = 10_000;
    private const int LeastCandidates = 1_000;

    private readonly NearestTexts nearest = new(crawl.Database);

    /// <summary>The other pages nearest to the one at a URL, or at the end of its redirects.</summary>
    /// <exception cref="InputException">The crawl has no text for the URL.</exception>
    public IReadOnlyList<SimilarPage> ToUrl(string url, int top = DefaultTop)
    {
        var page = crawl.Find(url) ?? throw new InputException(
            $"The crawl has no page at {url}: {crawl.Explain(url).Reason.Detail}. Name one of its pages, or a file.");
        for (var hops = 0; hops < UrlRules.MostRedirects && page.RedirectTo is { } next && crawl.Find(next) is { } target; hops++)
        {
            page = target;
        }

        return Search(page.Text, page.Url, top, page.UrlId);
    }

    /// <summary>The pages nearest to a document: text, HTML, PDF, or a file of one record. <c>-</c> is standard input.</summary>
    /// <exception cref="InputException">The file cannot be read, or does not hold exactly one document with words.</exception>
    public IReadOnlyList<SimilarPage> ToFile(string path, int top = DefaultTop, Action<InputProblem>? onProblem = null) =>
        InputReader.Read([path], new(), problem => onProblem?.Invoke(problem)).Take(2).Select(one => one.Text).ToList() switch
        {
            [_, _] => throw new InputException($"{path} holds several documents. Name a file with one."),
            var texts => Search(texts.FirstOrDefault(""), path, top, except: 0),
        };

    /// <summary>The pages nearest to a text, nearest first.</summary>
    /// <exception cref="InputException">The text has no words.</exception>
    public IReadOnlyList<SimilarPage> ToText(string text, int top = DefaultTop) => Search(text, "The text", top, except: 0);

    private List<SimilarPage> Search(string text, string name, int top, long except)
    {
        Require.InRange("The parameter top", top, 1, MostTop);
        var (terms, shingles) = (Vocabulary.Weigh(text), new ShingleSet(text));
        if (terms.Length == 0)
        {
            throw new InputException($"{name} has no words to compare. Choose a document with text.");
        }

        using var words = new Words(text);
        using var snapshot = crawl.Database.Snapshot();
        return
        [
            .. nearest.Find(Vocabulary.Sign(words), LeastCandidates + (4 * top)).Order()
                .Select(id => (Id: id, Cosine: TermVectors.Cosine(terms, Vocabulary.Weigh(TextOf(id)))))
                .Where(match => match.Cosine > 0)
                .GroupBy(match => match.Cosine, match => match.Id)
                .OrderByDescending(equals => equals.Key)
                .SelectMany(equals => equals
                    .Select(id => (Id: id, Jaccard: shingles.Jaccard(new ShingleSet(TextOf(id)))))
                    .OrderByDescending(match => match.Jaccard).ThenBy(match => match.Id)
                    .SelectMany(match => PagesOf(match.Id, equals.Key, match.Jaccard, top, except)))
                .Take(top),
        ];
    }

    private string TextOf(long id) => crawl.Database.First("SELECT text FROM texts WHERE id = ?1", row => row.Text(0), id) ?? "";

    private List<SimilarPage> PagesOf(long text, double cosine, double jaccard, int top, long except) => crawl.Database.All(
        """
        SELECT u.url, v.title
        FROM holders h JOIN urls u ON u.id = h.url_id JOIN pages p ON p.url_id = h.url_id JOIN visits v ON v.id = p.visit_id
        WHERE h.content = ?1 AND h.url_id != ?2 ORDER BY u.url LIMIT ?3
        """,
        row => new SimilarPage(row.Text(0), row.TextOrNull(1), cosine, jaccard), text, except, top);
}

/// <summary>A page that a search for similar ones found.</summary>
public sealed record SimilarPage
{
    internal SimilarPage(string url, string? title, double similarity, double jaccard) =>
        (Url, Title, Similarity, Jaccard) = (url, title, similarity, jaccard);

    /// <summary>The page.</summary>
    public string Url { get; }

    /// <summary>Its title, if it has one.</summary>
    public string? Title { get; }

    /// <summary>The cosine of the two texts' weighted words, above 0 and up to 1. It ranks the pages.</summary>
    public double Similarity { get; }

    /// <summary>The share of their wording that they have in common: the measure of near-duplicates.</summary>
    public double Jaccard { get; }
}
