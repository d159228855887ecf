using Seine.Alerts;
using Seine.Catalog;
using Seine.Crawling;
using Seine.Urls;

namespace Seine.Copies;

/// <summary>
/// Checks each page against a registry as it arrives, and alerts the owner of each original that it copies from. An original
/// without an owner is told to the name of its collection. A site does not copy from itself.
/// </summary>
internal sealed class CopyAlerts(CopyRegistry registry, Outbox outbox, Action<string>? notice) : ICrawlHooks, IDisposable
{
    private const int MostNotices = 20;

    private int notices;

    public VisitWriter? Analyse(Capture capture)
    {
        if (capture is not { IsSuccess: true, Content: { Text.Length: > 0 and <= CopyDocument.MaxLength } page })
        {
            return null;
        }

        var alerts = registry.Check(page.Text)
            .Where(match => WebUrl.Read(match.Source.Id, null).Url?.Authority != capture.Candidate.Host)
            .Select(match => (match.Source, Alert: AlertOf(match, capture, page.Text)))
            .ToList();
        return alerts.Count == 0 ? null : _ => alerts.ForEach(found =>
        {
            if (outbox.Post(found.Alert) && ++notices <= MostNotices)
            {
                notice?.Invoke(
                    $"{found.Alert.Url} copies from {found.Source.Id}. {found.Alert.Owner} has an alert; "
                    + "see 'seine watch inbox'.");
            }
        });
    }

    public void Dispose() => registry.Dispose();

    /// <summary>
    /// The id leaves the time out, so a copy is told once however often it is fetched, and again if its verdict changes.
    /// </summary>
    private static Alert AlertOf(CopyMatch match, Capture capture, string text)
    {
        var (source, (overlap, verdict, passages), url) = (match.Source, match.Evidence, capture.Candidate.Url.Href);
        var (owner, share) = (source.Owner ?? source.Collection, Math.Clamp((int)Math.Round(overlap * 100), 1, 100));
        var longest = passages.DefaultIfEmpty().MaxBy(passage => passage.Length);
        var quote = string.Concat(text.EnumerateRunes().Skip(longest.Offset).Take(Math.Min(longest.Length, 400)));
        return new Alert(Alert.IdOf(owner, url, source.Id, $"{verdict}"), owner, AlertKind.Copy, url, capture.At)
        {
            Relevance = share,
            Title = Alert.OneLine(capture.Content?.Title ?? url, 200),
            Summary = Alert.OneLine($"It overlaps {source.Id} by {share}% ({$"{verdict}".ToLowerInvariant()}): {quote}", 400),
        };
    }
}
