using System.IO.Compression;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace Seine.Testing;

/// <summary>A page of Zyte's article extraction benchmark, with the text that its authors marked as the article.</summary>
public sealed record Article(string Url, byte[] Html, string Truth, string? DeclaredCms);

/// <summary>Reads that benchmark, and scores extracted text by its rules.</summary>
public static partial class ArticleSet
{
    public const string File = "extraction/articles.jsonl.gz";

    public static List<Article> Read(string path)
    {
        using var lines = new StreamReader(new GZipStream(System.IO.File.OpenRead(path), CompressionMode.Decompress));
        var articles = new List<Article>();
        while (lines.ReadLine() is { } line)
        {
            using var json = JsonDocument.Parse(line);
            string Field(string name) => json.RootElement.GetProperty(name).GetString()!;
            articles.Add(
                new Article(Field("url"), Encoding.UTF8.GetBytes(Field("html")), Field("article"), Field("declared_cms")));
        }

        return articles;
    }

    /// <summary>Precision and recall of 4-word shingles, each averaged over the pages, and their harmonic mean.</summary>
    public static (double Precision, double Recall, double F1) Score(IEnumerable<(string Text, string Truth)> pages)
    {
        var pairs = pages.Select(page => (Text: Shingles(page.Text, 4), Truth: Shingles(page.Truth, 4))).ToList();
        var precision = pairs.Where(pair => pair.Text.Count > 0).Average(pair => ShareFound(pair.Text, pair.Truth));
        var recall = pairs.Where(pair => pair.Truth.Count > 0).Average(pair => ShareFound(pair.Truth, pair.Text));
        return (precision, recall, 2 * precision * recall / (precision + recall));
    }

    /// <summary>Counts each run of so many words.</summary>
    public static Dictionary<string, int> Shingles(string text, int size)
    {
        var words = Word().Matches(text).Select(word => word.Value).ToArray();
        return Enumerable.Range(0, Math.Max(Math.Min(1, words.Length), words.Length - size + 1))
            .CountBy(start => string.Join(' ', words, start, Math.Min(size, words.Length)))
            .ToDictionary();
    }

    /// <summary>The share of one multiset that is also in another.</summary>
    public static double ShareFound(Dictionary<string, int> these, Dictionary<string, int> among) =>
        these.Sum(pair => Math.Min(pair.Value, among.GetValueOrDefault(pair.Key))) / (double)these.Values.Sum();

    [GeneratedRegex(@"[\p{L}\p{N}_]+")]
    private static partial Regex Word();
}
