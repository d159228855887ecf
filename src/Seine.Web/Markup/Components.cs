using System.Globalization;
using System.Text.Json;
using Seine.Diffs;
using Seine.Units;

namespace Seine.Web.Markup;

/// <summary>The pieces that screens are made of.</summary>
internal static class Components
{
    /// <summary>Makes an interpolated string markup where the compiler would take it for text.</summary>
    public static Html Of(Html markup) => markup;

    public static Html If(bool holds, Html markup, Html? otherwise = null) => holds ? markup : otherwise ?? Html.Empty;

    public static Html With<T>(T? value, Func<T, Html> draw) where T : class => value is null or "" ? Html.Empty : draw(value);

    public static Html Each<T>(IEnumerable<T> items, Func<T, Html> draw)
    {
        var all = Html.Empty;
        foreach (var item in items)
        {
            all.AppendFormatted(draw(item));
        }

        return all;
    }

    /// <summary>A path with a query. Parameters without a value are left out.</summary>
    public static string Href(string path, params (string Name, object? Value)[] query) => path + QueryString.Create(
        query.Where(pair => pair.Value is not (null or ""))
            .Select(pair => KeyValuePair.Create(pair.Name, Convert.ToString(pair.Value, CultureInfo.InvariantCulture))));

    public static string PageHref(string url, string tab = "") => Href("/page" + tab, ("url", url));

    public static string Word(Enum value) => JsonNamingPolicy.SnakeCaseLower.ConvertName(value.ToString());

    public static string Count(long count, string thing) =>
        string.Create(CultureInfo.InvariantCulture, $"{count:N0} {thing}{(count == 1 ? "" : "s")}");

    /// <summary>Rounded down, so that only the whole is 100%.</summary>
    public static string Percent(double share) => Copies.SideBySide.Percent(share);

    public static Html When(DateTimeOffset? time) => time is { } at
        ? Of($"""<time datetime="{Times.Rfc3339(at)}">{at.UtcDateTime:d MMM yyyy, HH:mm} UTC</time>""")
        : Html.Empty;

    public static Html Badge(string text, string tone = "") => $"""<span class="badge {tone}">{text}</span>""";

    /// <summary>A status, or a code such as <c>not_seen</c> as words.</summary>
    public static Html Code(string code, string tone = "") => Badge(code.Replace('_', ' '), tone);

    public static Html Outcome(string outcome) =>
        Code(outcome, outcome switch { ['2', ..] => "good", ['3', ..] => "", _ => "bad" });

    public static Html UrlLink(string url) => $"""<a class="url" href="{PageHref(url)}">{url}</a>""";

    public static Html PageLink(string url, string? title) => If(
        string.IsNullOrWhiteSpace(title), UrlLink(url),
        $"""<a class="title" dir="auto" href="{PageHref(url)}">{title}</a><span class="url">{url}</span>""");

    public static Html Heading(string title, string subtitle, Html? actions = null) =>
        $"""<header class="heading"><div><h1 dir="auto">{title}</h1><p>{subtitle}</p></div>{actions}</header>""";

    public static Html Card(string title, Html body, Html? aside = null) =>
        $"""<section class="card"><header><h2>{title}</h2>{aside}</header>{body}</section>""";

    public static Html EmptyState(string title, string advice) => $"""<div class="empty"><b>{title}</b><p>{advice}</p></div>""";

    public static Html Note(string text, string tone = "") =>
        $"""<p class="note {tone}" role="{(tone == "bad" ? "alert" : "status")}">{text}</p>""";

    /// <summary>The script keeps this part of a screen up to date.</summary>
    public static Html Live(string id, Html body) => $"""<div id="{id}" class="stack" data-live>{body}</div>""";

    public static Html Tabs(string label, string current, params IEnumerable<(string Name, string Href)> tabs) => $"""
        <nav class="tabs" aria-label="{label}">{Each(tabs, tab =>
            $"""<a href="{tab.Href}"{If(tab.Name == current, $" aria-current=\"page\"")}>{tab.Name}</a>""")}</nav>
        """;

    /// <param name="headings">Parted by bars. One that starts with # heads a column of numbers.</param>
    /// <param name="cells">The content of each cell. On a phone, a row is two lines and its numbers bring their headings.</param>
    public static Html Table<T>(IReadOnlyCollection<T> rows, string headings, Func<T, Html[]> cells, Html empty)
    {
        var columns = Array.ConvertAll(
            headings.Split('|'), heading => (Name: heading.TrimStart('#'), Style: heading is ['#', ..] ? "number" : "text"));
        return If(rows.Count == 0, empty, $"""
            <div class="scroll"><table>
            <thead><tr>{Each(columns, column => $"""<th class="{column.Style}">{column.Name}</th>""")}</tr></thead>
            <tbody>{Each(rows, row => $"<tr>{Each(columns.Zip(cells(row)), cell => $"""
                <td class="{cell.First.Style}" data-label="{cell.First.Name}">{cell.Second}</td>
                """)}</tr>")}</tbody></table></div>
            """);
    }

    public static Html Number(long number) => $"{number:N0}";

    public static Html Facts(params (string Name, Html Value)[] facts) => $"""
        <dl class="facts">{Each(facts.Where(fact => fact.Value.ToString().Length > 0), fact =>
            $"""<dt>{fact.Name}</dt><dd>{fact.Value}</dd>""")}</dl>
        """;

    public static Html Diff(IEnumerable<DiffPart> parts) => $"""
        <div class="prose" dir="auto">{Each(parts, part => part.Kind switch
        {
            DiffKind.Removed => Of($"<del>{part.Text}</del>"),
            DiffKind.Added => Of($"<ins>{part.Text}</ins>"),
            _ => Of($"{part.Text}"),
        })}</div>
        """;
}
