namespace Seine.Testing;

/// <summary>Made-up texts of known similarity. Those of different numbers have no run of words in common.</summary>
public static class Prose
{
    public static string Of(int number, int words = 200)
    {
        var random = new Random(number);
        return string.Join(' ', Enumerable.Range(0, words).Select(_ => $"w{random.Next(50_000):x}"));
    }

    /// <summary>The text with every twelfth word replaced, so many times. Each edit changes five shingles.</summary>
    public static string Edited(string text, int edits, int from = 0, string mark = "x") => string.Join(
        ' ', text.Split(' ').Select((word, i) => i % 12 == 6 && i / 12 >= from && i / 12 < from + edits ? word + mark : word));

    /// <summary>A page whose main text is just that. Its links stand in a menu.</summary>
    public static Reply Page(string text, params IEnumerable<string> links) =>
        Reply.Html($"<nav>{string.Concat(links.Select(link => $"<a href=\"{link}\">more</a>"))}</nav><main><p>{text}</p></main>");
}
