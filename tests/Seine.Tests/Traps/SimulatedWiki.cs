using System.Globalization;
using System.Text.RegularExpressions;

namespace Seine.Tests.Traps;

/// <summary>
/// A wiki with an edit form, a history, old revisions and comparisons for each article. Its words are made up, and no view is
/// marked noindex, so only what the pages say and link to tells them apart.
/// </summary>
internal sealed class SimulatedWiki
{
    private const int Revisions = 4;

    private readonly Dictionary<string, Func<string>> pages = [];

    /// <param name="article">The address of an article, from its name.</param>
    /// <param name="view">The address of a view, from the article's name and the view's.</param>
    public SimulatedWiki(int articles, string article, string view)
    {
        var names =
            Enumerable.Range(0, articles).Select(number => Regex.Match(Gibberish.Of(-1 - number, 1), @"\w+ \w+").Value).ToList();
        Articles = names.ConvertAll(name => string.Format(CultureInfo.InvariantCulture, article, name.Replace(' ', '_')));
        pages["/"] = () => Page("Wiki", "<p>Willkommen.</p>", Articles[..3]);
        foreach (var (number, name) in names.Index())
        {
            string View(string action) => string.Format(CultureInfo.InvariantCulture, view, name.Replace(' ', '_'), action);
            string Numbered(string action, int revision) =>
                $"{View(action)}{(view.Contains('?') ? '&' : '?')}stand={1_000 + (number * Revisions) + revision}";
            string Paragraph(int place) => $"<p>{Gibberish.Of(10_000 + (number * 100) + place, 3)}</p>";
            string Text(int revision) => string.Concat(Enumerable.Range(revision, 5).Select(Paragraph));
            string[] tabs = [Articles[number], View("bearbeiten"), View("verlauf"), View("stimmen")];
            pages[Articles[number]] = () =>
                Page(name, Text(Revisions), [.. tabs, Articles[(number + 1) % articles], Articles[number * 7 % articles]]);
            pages[View("bearbeiten")] = () =>
                Page($"{name} bearbeiten", $"<p>{Gibberish.Of(1, 2)}</p><pre>{Text(Revisions)}</pre>", tabs);
            pages[View("verlauf")] = () => Page($"Verlauf von {name}", string.Concat(Enumerable.Range(0, Revisions).Select(
                revision => $"<p><a href='{Numbered("zeigen", revision)}'>{revision + 1}. Mai</a> "
                    + $"{Gibberish.Of(number * 9 + revision + 2, 1)} <a href='{Numbered("vergleich", revision)}'>Vergleich</a></p>")), tabs);
            foreach (var revision in Enumerable.Range(0, Revisions))
            {
                pages[Numbered("zeigen", revision)] = () => Page($"{name}, Stand {revision}", Text(revision), tabs);
                pages[Numbered("vergleich", revision)] = () =>
                    Page($"{name}: Vergleich", Paragraph(revision) + Paragraph(revision + 5), tabs);
            }

            pages[View("stimmen")] = () =>
                Page($"Stimmen zu {name}", $"<p>{(HasComments(number) ? Gibberish.Of(number + 5_000, 6) : "Keine.")}</p>", tabs);
            Comments.Add(View("stimmen"));
        }
    }

    public List<string> Articles { get; }

    /// <summary>The address of each article's comments.</summary>
    public List<string> Comments { get; } = [];

    /// <summary>Which articles' comments are not empty.</summary>
    public Func<int, bool> HasComments { get; init; } = _ => false;

    public Reply Answer(ServedRequest request) =>
        pages.TryGetValue(request.Path, out var page) ? Reply.Html(page()) : Reply.NotFound;

    private static string Page(string title, string body, IEnumerable<string> links) =>
        $"<title>{title}</title><nav>{string.Concat(links.Select(link => $"<a href='{link}'>·</a>"))}</nav>"
        + $"<main><h1>{title}</h1>{body}</main>";
}
