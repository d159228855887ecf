using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace Seine.Bench.RealSites;

/// <summary>
/// Makes up the articles that the sites are filled with: English sentence frames around dictionary words, which are drawn by
/// Zipf's law so that articles share their common words as real ones do. Every run makes the same.
/// </summary>
internal sealed partial class Articles
{
    private const int Count = 210;

    private static readonly string[] Sections = ["guide", "guide", "reference", "reference", "recipes", "concepts", "support"];
    private static readonly string[] Authors = ["Alder", "Birch", "Cedar", "Hazel", "Larch", "Rowan"];

    private static readonly string[] Frames =
    [
        "The _ of a _ is often _ by its _, and seldom by the _.", "When the _ has been _, each _ will _ to the next _.",
        "Most _ are _, but some of them _ more than # _ in a _.", "It is _ to _ the _ before any _ can be _.",
        "In the _ there were # _, which _ from _ to _.", "A _ that does not _ should be _ with _ or _.",
        "This _ was _ after the _, as the _ had _ it.", "Why would a _ be _ without its _?", "Some _ _ for _; others _.",
    ];

    private readonly Random random = new(1);
    private readonly string[] words;

    private Articles(string[] dictionary) => random.Shuffle(words = dictionary);

    public static string Json(IEnumerable<string> dictionary) => JsonSerializer.Serialize(
        new Articles([.. dictionary.Where(word => word.Length is > 3 and < 11 && word.All(char.IsAsciiLetterLower))]).All(),
        JsonSerializerOptions.Web);

    private List<Article> All()
    {
        var tags = Many(16, 16, RareWord);
        return [.. Enumerable.Range(0, Count).Select(number =>
        {
            var title = Capitalised(string.Join(' ', Many(2, 4, RareWord)));
            var revisions = History();
            return new Article(
                number, title, title.ToLowerInvariant().Replace(' ', '-'), Sections[number % Sections.Length],
                [.. Many(1, 3, () => Pick(tags)).Distinct()], revisions[0].Author, Paragraph(), revisions,
                random.Next(4) == 0 ? Many(1, 3, Paragraph) : []);
        })];
    }

    /// <summary>Each revision adds a part, or rewrites one.</summary>
    private List<Revision> History()
    {
        var date = new DateTime(2021, 1, 1).AddMinutes(random.Next(3 * 365 * 24 * 60));
        List<Part> parts = [NewPart() with { Heading = null }, .. Many(0, 4, NewPart)];
        List<Revision> revisions = [];
        for (var left = random.Next(1, 6); left > 0; left--, date = date.AddMinutes(random.Next(1, 90 * 24 * 60)))
        {
            revisions.Add(new Revision(date.ToString("s") + "Z", Pick(Authors), Sentence(), [.. parts]));
            var changed = random.Next(1, parts.Count + 1);
            parts = [.. parts.Take(changed), NewPart(), .. parts.Skip(changed + 1)];
        }

        return revisions;
    }

    private Part NewPart() => new(
        Capitalised(string.Join(' ', Many(1, 3, Word))), Many(1, 3, Paragraph), random.Next(3) > 0 ? random.Next(Count) : null);

    private string Paragraph() => string.Join(' ', Many(2, 6, Sentence));

    private string Sentence() => Gap().Replace(
        Pick(Frames), gap => gap.Value == "_" ? Word() : random.Next(2, 900).ToString(CultureInfo.InvariantCulture));

    private string Word() => words[(int)Math.Pow(words.Length, random.NextDouble()) - 1];

    private string RareWord() => Pick(words);

    private string Pick(string[] choices) => choices[random.Next(choices.Length)];

    private T[] Many<T>(int least, int most, Func<T> make) =>
        [.. Enumerable.Range(0, random.Next(least, most + 1)).Select(_ => make())];

    private static string Capitalised(string text) => char.ToUpperInvariant(text[0]) + text[1..];

    [GeneratedRegex("[_#]")]
    private static partial Regex Gap();

    private sealed record Article(
        int Number, string Title, string Slug, string Section, string[] Tags, string Author, string Blurb,
            List<Revision> Revisions,
        string[] Comments);

    private sealed record Revision(string Date, string Author, string Summary, Part[] Parts);

    /// <param name="See">The number of an article that it links to.</param>
    private sealed record Part(string? Heading, string[] Paragraphs, int? See);
}
