using System.CommandLine;
using System.Text.Json;
using Seine.Catalog;
using Seine.Cli.Output;
using Seine.Units;

namespace Seine.Cli.Commands;

internal sealed class ExplainCommand : SeineCommand
{
    private readonly Argument<string> folder;
    private readonly Argument<string> url;
    private readonly Option<bool> json;

    public ExplainCommand()
        : base("explain", "Say why a URL was or was not fetched.", "seine explain docs https://example.com/docs/faq") =>
        (folder, url, json) = (AddFolderArgument(), AddArgument<string>("URL", "The URL in question."), AddJsonFlag());

    protected override Task<int> RunAsync(ParseResult parsed, CancellationToken interrupted)
    {
        using var crawl = CrawlFolder.Open(parsed.GetRequiredValue(folder));
        var explanation = crawl.Explain(parsed.GetRequiredValue(url));
        if (parsed.GetValue(json))
        {
            StandardOutput.Json(writer => Write(writer, explanation));
        }
        else
        {
            StandardOutput.Line(string.Join('\n', Lines(explanation)));
        }

        return Task.FromResult(ExitCode.Done);
    }

    private static IEnumerable<string> Lines(Explanation explanation)
    {
        var page = explanation.Page;
        (string Label, string? Text)[] facts =
        [
            (explanation.Fate == UrlFate.NotSeen ? "Not seen" : $"{explanation.Fate}", explanation.Reason.Detail),
            ("Redirects", page?.RedirectTo is { } target ? $"to {target}" : null),
            ("Duplicate", page?.DuplicateOf is { } winner ? $"of {winner} (similarity {page.Similarity:0.###})" : null),
            ("Noindex", page is { NoIndex: true } ? "the page asks not to be indexed" : null),
            ("Relevance", page?.Relevance?.ToString("0.00", null)),
            ("Score", explanation.Score is { } score ? Describe(score) : null),
            ("Depth", explanation.Depth?.ToString("N0", null)),
            .. Under("Found by", explanation.Path),
            .. Under("Attempts", explanation.Attempts.Select(Describe)),
        ];
        return facts.Where(fact => fact.Text is not null).Select(fact => $"  {fact.Label,-10} {fact.Text}")
            .Prepend(explanation.Url);
    }

    private static IEnumerable<(string, string?)> Under(string label, IEnumerable<string?> lines) =>
        lines.Select((line, index) => (index == 0 ? label : "", line));

    private static string Describe(Attempt attempt)
    {
        var outcome = $"{attempt.Status}  {attempt.Error?.Detail}".Trim();
        return $"{Times.Rfc3339(attempt.At)}  {Durations.Rough(attempt.Elapsed)}  {outcome}";
    }

    private static string Describe(LinkScore score) => score.FromParents is null
        ? $"{score.Value:0.###}, from {TerminalText.Count(score.Inlinks, "link")}"
        : $"{score.Value:0.00}: {score.FromParents:0.00} from {TerminalText.Count(score.Inlinks, "parent")}, "
            + $"{score.FromWords:0.00} from its anchor and URL, {score.Learnt:0.00} learnt from links like it; "
            + $"behind {TerminalText.Count(score.OffTopicHops ?? 0, "off-topic page")}";

    private static void Write(Utf8JsonWriter json, Explanation explanation)
    {
        json.WriteString("url", explanation.Url);
        json.WriteString("fate", TerminalText.SnakeCase(explanation.Fate));
        json.WriteString("reason", explanation.Reason.Code);
        json.WriteString("detail", explanation.Reason.Detail);
        json.WriteNumberOrNull("depth", explanation.Depth);
        json.WriteString("referrer", explanation.Path is [.., var referrer] ? referrer : null);
        json.WriteNumberOrNull("status", explanation.Page?.Status);
        json.WriteString("redirect_to", explanation.Page?.RedirectTo);
        json.WriteString("duplicate_of", explanation.Page?.DuplicateOf);
        json.WriteNumberOrNull("relevance", explanation.Page?.Relevance);
        json.WriteNumberOrNull("score", explanation.Score?.Value);
        json.WriteNumberOrNull("score_from_parents", explanation.Score?.FromParents);
        json.WriteNumberOrNull("score_from_words", explanation.Score?.FromWords);
        json.WriteNumberOrNull("score_learnt", explanation.Score?.Learnt);
        json.WriteStrings("path", explanation.Path);
        json.WriteObjects("attempts", explanation.Attempts, attempt =>
        {
            json.WriteString("at", Times.Rfc3339(attempt.At));
            json.WriteNumber("elapsed_ms", attempt.Elapsed.TotalMilliseconds);
            json.WriteNumberOrNull("status", attempt.Status);
            json.WriteString("error", attempt.Error?.Code);
            json.WriteString("error_detail", attempt.Error?.Detail);
        });
    }
}
