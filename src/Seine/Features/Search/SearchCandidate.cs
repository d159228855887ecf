using System.Runtime.InteropServices;
using System.Text;
using Seine.Similarity.Text;

namespace Seine.Search;

/// <summary>
/// A row of the few words that say what a page is about. The grade is the top of the row's id, so FTS5, which reads in the order
/// of ids, meets the likeliest pages first: those with the words in a short title, then a long one, then often in their text.
/// </summary>
internal readonly record struct SearchCandidate(int Grade, long UrlId)
{
    private const int IdBits = 40;
    private const int LongestTitle = 100;
    private const int Subject = LongestTitle + 1;
    private const int Theme = LongestTitle + 2;
    private const int WordsOfSubject = 6;
    private const int WordsOfTheme = 24;

    public long RowId => ((long)Grade << IdBits) | UrlId;

    public bool IsTitle => Grade <= LongestTitle;

    /// <summary>From 0 to 1. It stands in for BM25 where every word of a query is too common to be weighed.</summary>
    public double Strength => Grade switch { Subject => 1, Theme => 0.5, _ => 0.75 };

    public static SearchCandidate Of(long rowId) => new((int)(rowId >> IdBits), rowId & ((1L << IdBits) - 1));

    public static int GradeOf(string title) => Math.Min(TitleBoost.Parts(title)[0].Length, LongestTitle);

    /// <summary>The grades at which a page may have a row.</summary>
    public static int[] Grades(int titleGrade) => [titleGrade, Subject, Theme];

    public static List<(int Grade, string Text)> Texts(int titleGrade, string title, string path, string text)
    {
        var frequent = FrequentWords(text);
        List<(int, string)> rows = [(titleGrade, title), (Theme, $"{title} {path} {string.Join(' ', frequent)}")];
        return frequent is [] ? rows : [.. rows, (Subject, string.Join(' ', frequent.Take(WordsOfSubject)))];
    }

    private static List<string> FrequentWords(string text)
    {
        using var words = new Words(text);
        var uses = new Dictionary<ulong, (int Count, int Place)>();
        for (var place = 0; place < words.Count; place++)
        {
            // In every language, the shortest words are the empty ones.
            if (words[place].Length > 2 && !StopWords.Contains(words.Hashes[place]))
            {
                ref var use = ref CollectionsMarshal.GetValueRefOrAddDefault(uses, words.Hashes[place], out _);
                use = (use.Count + 1, place);
            }
        }

        List<string> frequent = [];
        foreach (var (_, place) in uses.Values.Where(use => use.Count > 1).OrderByDescending(use => use.Count).Take(WordsOfTheme))
        {
            frequent.Add(Encoding.UTF8.GetString(words[place]));
        }

        return frequent;
    }
}
