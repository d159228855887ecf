using Seine.Catalog;

namespace Seine.Merging;

/// <summary>Joins crawl folders, such as those of a shared crawl's workers, into one.</summary>
public static class Merger
{
    /// <summary>
    /// Makes a folder that holds each page and each payload once, with the duplicate groups checked and settled, the watches and
    /// their alerts, and what is still to be fetched in its queue. The inputs are only read. If it is cut short, the output holds
    /// no crawl, and the same call starts afresh.
    /// </summary>
    /// <param name="output">A new or empty folder.</param>
    /// <param name="progress">Is told the share of the visits that is done, from 0 to 1.</param>
    /// <exception cref="InputException">An input holds no crawl, or the output is not empty.</exception>
    /// <exception cref="SeineException">An input is damaged, or the output cannot be written.</exception>
    public static CrawlStatus Merge(
        IEnumerable<string> folders, string output, Action<double>? progress = null, CancellationToken cancellation = default)
    {
        var sources = MergeSource.OpenAll(folders);
        try
        {
            using var stage = new StagingFolder(output, sources);
            using (var catalog = CatalogWriter.Open(stage.Path, FeatureList.Schema, TimeProvider.System))
            {
                new MergeJob(sources, catalog, cancellation).Run(progress);
            }

            stage.Publish();
        }
        finally
        {
            sources.ForEach(source => source.Dispose());
        }

        using var merged = CrawlFolder.Open(output);
        return merged.Status();
    }
}
