using System.Text.RegularExpressions;
using Seine.Archiving;
using Seine.Diffs;
using Seine.Parsing;
using Seine.Scoping;
using Capture = Seine.Catalog.Capture;

namespace Seine.Watching;

/// <summary>A page as a watch sees it.</summary>
internal sealed record FilteredContent(string? Title, string Text);

/// <summary>
/// What a watch looks at in a page: the title and main text or what its selector picks, less the text to ignore.
/// </summary>
internal sealed class ContentFilter
{
    private readonly string? selector;
    private readonly string[] phrases;
    private readonly Regex[] patterns;

    /// <exception cref="InputException">The selector or a pattern cannot be read.</exception>
    public ContentFilter(Watch watch)
    {
        var isPattern = watch.Ignore.ToLookup(text => text is ['/', _, .., '/']);
        (Id, selector, phrases) = (watch.FilterId, watch.Selector, [.. isPattern[false]]);
        patterns = [.. isPattern[true].Select(text => UrlRules.Compile("Watch.Ignore", text[1..^1]))];
        try
        {
            _ = selector is null ? null : FieldRule.Of(TemplateOf([selector]));
        }
        catch (InputException e)
        {
            throw new InputException(
                $"'{selector}' is not a CSS selector. Write one such as '.price', or 'a.next@href' for an attribute.", e);
        }
    }

    public long Id { get; }

    public bool HasSelector => selector is not null;

    /// <summary>The page through each filter, from one DOM. A filter whose selector matches nothing has a null view.</summary>
    public static Dictionary<long, FilteredContent?> ApplyAll(Capture capture, IReadOnlyCollection<ContentFilter> filters)
    {
        var selectors = filters.Select(filter => filter.selector).OfType<string>().Distinct().ToList();
        var picked = selectors.Count == 0 ? null : PageParser.Parse(
            capture.Candidate.Url, capture.Source.Type, capture.Source.Bytes, new() { Fields = [TemplateOf(selectors)] }).Fields;
        return filters.ToDictionary(filter => filter.Id, filter =>
            filter.selector is null
                ? new FilteredContent(filter.Strip(capture.Content?.Title ?? ""), filter.Strip(TextOf(capture)))
            : picked?.GetValueOrDefault(filter.selector) is [_, ..] values
                ? new FilteredContent(capture.Content?.Title, filter.Strip(string.Join('\n', values)))
            : null);
    }

    /// <summary>What a selector picks is compared to the letter, since it may well be a date.</summary>
    public bool SeesAlike(FilteredContent before, FilteredContent after, DateTimeOffset now) => HasSelector
        ? before.Text == after.Text
        : before.Title == after.Title && (before.Text == after.Text || Noise.IsAllThatDiffers(before.Text, after.Text, now));

    private static FieldTemplate TemplateOf(List<string> selectors) => new("", selectors.ToDictionary(css => css));

    /// <summary>
    /// JSON and XML have no main text and are read as they are. Any other file without text is told by its digest.
    /// </summary>
    private static string TextOf(Capture capture) => (capture.Content?.Text, capture.Source.Type?.ToLowerInvariant() ?? "") switch
    {
        ([_, ..] text, _) => text,
        (_, var type) when type.Contains("html") || capture.Source.Bytes.IsEmpty => "",
        (_, var type) when type.Contains("json") || type.Contains("xml") =>
            System.Text.Encoding.UTF8.GetString(capture.Source.Bytes.Span),
        _ => $"A file of {capture.Source.Bytes.Length} bytes\nwith the digest "
            + $"{Sha256Digest.Label(Sha256Digest.Of(capture.Source.Bytes.Span))}",
    };

    private string Strip(string text) => phrases.Length + patterns.Length == 0 ? text : string.Join('\n', text.Split('\n')
        .Where(line => !phrases.Any(phrase => line.Contains(phrase, StringComparison.OrdinalIgnoreCase)))
        .Select(line => patterns.Aggregate(line, (rest, pattern) => pattern.Replace(rest, "")).Trim())
        .Where(line => line.Length > 0));
}
