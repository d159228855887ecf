using System.Globalization;
using static Seine.Copies.SideBySide;

namespace Seine.Copies;

/// <summary>One self-contained page that shows each checked document beside each of its sources.</summary>
public static class CopyReport
{
    // The summary is known last, so it is written last, and the style sheet lifts it to the top.
    private const string Head = """
        <!doctype html>
        <html lang="en"><meta charset="utf-8"><title>Copied passages</title>
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
        <meta name="viewport" content="width=device-width, initial-scale=1"><meta name="color-scheme" content="light dark">
        <style>
        body { display: flex; flex-direction: column; max-width: 80rem; margin: 0 auto; padding: 1rem;
          font: 1rem/1.5 system-ui, sans-serif; }
        nav { order: -1; }
        table { border-collapse: collapse; }
        th, td { padding: .25rem min(1.5rem, 2vw) .25rem 0; border-bottom: 1px solid #8885; text-align: left; }
        td:nth-child(-n + 2) { overflow-wrap: anywhere; }
        """;

    /// <summary>Writes the page while the documents are checked, so only one is in memory at a time.</summary>
    public static void Write(TextWriter html, IEnumerable<(CopyDocument Document, IReadOnlyList<CopyMatch> Matches)> checks)
    {
        html.WriteLine($"{Head}\n{Style}\n</style><main>");
        var (rows, documents, copies) = (new List<string>(), 0, 0);
        foreach (var (document, matches) in checks)
        {
            (documents, copies) = (documents + 1, copies + Math.Min(1, matches.Count));
            foreach (var match in matches)
            {
                SideBySide.Write(html, document, match, rows.Count);
                rows.Add($"""
                    <tr><td><a href="#copy{rows.Count}">{Escape(document.Id)}</a><td>{Escape(match.Source.Id)}
                    <td>{match.Evidence.Verdict.ToString().ToLowerInvariant()}<td>{Escape(Percent(match.Evidence.Overlap))}
                    """);
            }
        }

        html.WriteLine(string.Create(CultureInfo.InvariantCulture, $"""
            </main><nav><h1>Copied passages</h1>
            <p>Copying was found in {copies:N0} of {documents:N0} document{(documents == 1 ? "" : "s")}.</p>
            """));
        if (rows.Count > 0)
        {
            html.WriteLine($"<table><tr><th>Document<th>Source<th>Verdict<th>Overlap\n{string.Join('\n', rows)}</table>");
        }

        html.WriteLine("</nav></html>");
    }
}
