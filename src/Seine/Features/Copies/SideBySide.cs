using System.Globalization;
using System.Net;
using Seine.Similarity.Copies;

namespace Seine.Copies;

/// <summary>Draws a text beside its source as HTML with no script. Each numbered passage links to its counterpart.</summary>
internal static class SideBySide
{
    // Of the text between passages, this much shows at either end, and the rest is folded away.
    private const int Context = 240;

    /// <summary>The style sheet that the HTML needs. Every rule is scoped to the class <c>copy</c>.</summary>
    public static string Style => """
        .copy { border: 1px solid #8885; border-radius: 8px; margin: 1.5rem 0; }
        .copy > header { padding: .6rem 1rem; border-bottom: 1px solid #8885; background: #8881; }
        .copy .verdict { padding: .1rem .6rem; margin-right: .4rem; border-radius: 1rem; background: #6b5d00; color: #fff; }
        .copy .high { background: #a84300; }
        .copy .exact { background: #b3122a; }
        .copy .sides { display: grid; grid-template-columns: repeat(auto-fit, minmax(18rem, 1fr)); }
        .copy .side { min-width: 0; padding: .8rem 1rem; overflow-wrap: anywhere; }
        .copy .side + .side { border-left: 1px solid #8885; }
        .copy h3 { margin: 0 0 .6rem; font-size: 1rem; }
        .copy h3 small { display: block; font-weight: normal; opacity: .7; }
        .copy .text { white-space: pre-wrap; font-family: Georgia, serif; }
        .copy mark { color: inherit; background: #fc05; scroll-margin: 30vh; print-color-adjust: exact; }
        .copy mark:target { background: #f808; }
        .copy mark a { padding: 0 .35em; margin-right: .25em; border-radius: .3em; background: #555; color: #fff;
          font: .8em system-ui, sans-serif; text-decoration: none; user-select: none; }
        .copy mark a::before { content: attr(data-number); }
        .copy summary { margin: .4rem 0; font: .85rem system-ui, sans-serif; opacity: .7; cursor: pointer; }
        """;

    /// <param name="number">Tells this comparison's anchors from those of others on the page.</param>
    public static void Write(TextWriter html, CopyDocument document, CopyMatch match, int number)
    {
        var (source, (overlap, verdict, passages)) = (match.Source, match.Evidence);
        var name = verdict.ToString().ToLowerInvariant();
        html.Write(string.Create(CultureInfo.InvariantCulture, $"""
            <section class="copy" id="copy{number}"><header><b class="verdict {name}">{name}</b>
            {Escape(Percent(overlap))} of the shorter text,
            in {passages.Count:N0} passage{(passages.Count == 1 ? "" : "s")}</header>
            <div class="sides">
            """));
        WriteSide(html, document, "Checked", ($"d{number}", $"s{number}"), passages.Select(span => (span.Offset, span.Length)));
        var owner = source.Owner is null ? "" : $", owned by {source.Owner}";
        var collection = source.Collection == source.Owner ? "" : $", in {source.Collection}";
        WriteSide(
            html, new CopyDocument(source.Id, match.SourceText), $"Source{collection}{owner}",
            ($"s{number}", $"d{number}"), passages.Select(span => (span.SourceOffset, span.SourceLength)));
        html.WriteLine("</div></section>");
    }

    /// <summary>Rounded down, so that only the whole is 100%.</summary>
    internal static string Percent(double share) => share is > 0 and < 0.01 ? "<1%" : $"{(int)((share * 100) + 1e-9)}%";

    internal static string Escape(string text) => WebUtility.HtmlEncode(text);

    private static void WriteSide(
        TextWriter html, CopyDocument document, string role, (string Own, string Other) anchors,
        IEnumerable<(int Offset, int Length)> passages)
    {
        var (text, points, at) = (document.Text, new CodePoints(document.Text), 0);
        html.Write($"""<div class="side"><h3><small>{Escape(role)}</small>{Escape(document.Id)}</h3>""");
        html.Write("""<div class="text" dir="auto">""");
        foreach (var (index, (offset, length)) in passages.Index().OrderBy(passage => passage.Item.Offset))
        {
            // A part of the source may have been copied twice. It is shown once, and bears both numbers.
            var span = points.ToUnits(offset, length);
            var (start, end, label) = (Math.Max(at, span.Start), Math.Max(at, span.End), index + 1);
            WriteBetween(html, text, at, start);
            html.Write($"""<mark id="{anchors.Own}-{label}"><a href="#{anchors.Other}-{label}" data-number="{label}" """);
            html.Write($"""aria-label="Passage {label} in the other text"></a>{Escape(text[start..end])}</mark>""");
            at = end;
        }

        WriteBetween(html, text, at, text.Length);
        html.WriteLine("</div></div>");
    }

    private static void WriteBetween(TextWriter html, string text, int start, int end)
    {
        if (end - start > 3 * Context)
        {
            var (fold, unfold) = (BreakNear(text, start + Context), BreakNear(text, end - Context));
            html.Write($"{Escape(text[start..fold])}<details><summary>");
            html.Write(string.Create(CultureInfo.InvariantCulture, $"{unfold - fold:N0} more characters</summary>"));
            html.Write($"{Escape(text[fold..unfold])}</details>");
            start = unfold;
        }

        html.Write(Escape(text[start..end]));
    }

    private static int BreakNear(string text, int at) => text.AsSpan(at, Context / 8).IndexOfAny(' ', '\n') is >= 0 and var space
        ? at + space + 1
        : at + (char.IsLowSurrogate(text[at]) ? 1 : 0);
}
