using System.Text.RegularExpressions;
using Seine.Similarity.Text;

namespace Seine.Search;

/// <summary>BM25 favours a short page that mentions a thing over the long one that is about it. Titles tell them apart.</summary>
internal static partial class TitleBoost
{
    /// <summary>The page's own name, and then those of its section and its site.</summary>
    public static string[] Parts(string title) => Break().Split(title);

    /// <summary>From 0 to 1, for a page's name that is just the words that were asked for.</summary>
    public static double Likeness(string title, HashSet<string> asked) => Parts(title)
        .Select((part, place) => Words.Split(part) is [_, ..] words
            ? (place == 0 ? 1 : 0.5) * words.Intersect(asked).Count() / words.Union(asked).Count()
            : 0)
        .Max();

    [GeneratedRegex(@"\s(?:[-|–—·»:]+\s|\()")]
    private static partial Regex Break();
}
