using System.Text.RegularExpressions;
using Seine.Similarity.Text;
using Seine.Urls;

namespace Seine.Search;

/// <summary>
/// A user's query as FTS5 expressions. Every word goes in quoted, so nothing that is typed can be a syntax error.
/// </summary>
internal sealed partial class SearchQuery
{
    private const int MostTerms = 64;
    private const int LongestQuery = 2_000;
    private const string PageColumns = "{title url text}";

    private readonly List<List<string>> wanted = [];
    private readonly List<string> unwanted = [];
    private readonly List<string> hosts = [];

    public SearchQuery(string text, string? host)
    {
        var isAlternative = false;
        hosts.AddRange(string.IsNullOrWhiteSpace(host) ? [] : [host]);
        foreach (var match in Term().Matches(SearchText.Prepare(text[..Math.Min(text.Length, LongestQuery)])).Take(MostTerms))
        {
            var (words, isQuoted) = (match.Groups["words"].Value, match.Groups["quote"].Success);
            if (!isQuoted && words.StartsWith("site:", StringComparison.OrdinalIgnoreCase))
            {
                hosts.Add(words["site:".Length..].Replace(SearchText.Gap, ""));
            }
            else if (!isQuoted && words is "OR" or "AND" && wanted.Count > 0)
            {
                isAlternative = words == "OR";
            }
            else if (Words.Split(words) is [_, ..] plain)
            {
                var phrase = $"\"{words.Replace('"', ' ').Replace('\0', ' ')}\"{(!isQuoted && words.EndsWith('*') ? "*" : "")}";
                var isUnwanted = match.Groups["not"].Success;
                wanted.AddRange(isUnwanted || isAlternative ? [] : [[]]);
                (isUnwanted ? unwanted : wanted[^1]).Add(phrase);
                OwnWords.UnionWith(isUnwanted ? [] : plain);
                isAlternative = false;
            }
        }
    }

    public bool IsEmpty => wanted.Count == 0;

    /// <summary>The words that were asked for, unstemmed.</summary>
    public HashSet<string> OwnWords { get; } = [];

    /// <summary>The words and phrases that were asked for.</summary>
    public IEnumerable<string> Terms => wanted.SelectMany(alternatives => alternatives).Distinct();

    public string InPages =>
        unwanted is [] ? Within(PageColumns) : $"({Within(PageColumns)}) NOT {{title text}}: {AnyOf(unwanted)}";

    public string InCandidates => Within("text");

    public static string AnyOf(IEnumerable<string> terms) => $"({string.Join(" OR ", terms)})";

    private static string HostWordOf(string host)
    {
        var address = host.Contains("://", StringComparison.Ordinal) ? host : $"http://{host.Trim().TrimStart('*', '.')}";
        return SearchText.HostWord(WebUrl.TryParse(address, null, out var url) ? url.Authority : host);
    }

    private string Within(string columns)
    {
        var all = $"{columns}: ({string.Join(" AND ", wanted.Select(AnyOf))})";
        return hosts is [] ? all : $"{all} AND host: {AnyOf(hosts.Select(HostWordOf))}";
    }

    [GeneratedRegex("""(?<not>-(?=\S))?(?:(?<quote>["“„«])(?<words>[^"“”»]*)["“”»]?|(?<words>[^\s"“”]+))""")]
    private static partial Regex Term();
}
