using Seine.Catalog;
using Seine.Crawling;
using Seine.Storage;

namespace Seine.Duplicates;

/// <summary>Groups duplicates while a crawl runs, and settles the groups when it ends.</summary>
internal sealed class DuplicateFinder : ICrawlHooks
{
    private readonly Database database;
    private readonly PageGroups groups;

    public DuplicateFinder(CatalogWriter catalog, DuplicateOptions options, Action<string>? notice)
    {
        (database, groups) = (catalog.Database, new PageGroups(catalog.Database, options));
        catalog.Removing += urlId => groups.Update(urlId, isSuccess: false, null, null, null);
        catalog.Restored += groups.Reread;
        if (groups.NeedsRebuilding)
        {
            notice?.Invoke(FormattableString.Invariant($"Regrouping the stored pages at a threshold of {options.Threshold}."));
            groups.Rebuild(CancellationToken.None);
        }
    }

    public VisitWriter? Analyse(Capture capture)
    {
        var prints = capture.Content is { Utf8Text: { IsEmpty: false } text } ? groups.Describe(text) : null;
        var (isGood, isSuccess) = (capture.IsGood || capture.IsSuccess, capture.IsSuccess);
        return visit =>
        {
            if (prints is not null && visit.TextId is { } textId)
            {
                groups.Keep(textId, prints);
            }

            if (isGood && visit.IsCurrent)
            {
                groups.Update(visit.UrlId, isSuccess, visit.TextId, visit.PayloadId, prints?.Sketch);
            }
        };
    }

    public void Save() => groups.Flush();

    public ValueTask FinishAsync(CancellationToken cancellation)
    {
        try
        {
            lock (database.Gate)
            {
                groups.Settle(cancellation);
            }
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            // The groups stay provisional until a run ends of its own accord.
        }

        return default;
    }
}
