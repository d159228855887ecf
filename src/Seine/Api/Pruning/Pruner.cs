namespace Seine.Pruning;

/// <summary>Drops a folder's old versions and reclaims their space. A kill at any instant leaves the folder sound.</summary>
public static class Pruner
{
    /// <summary>Prunes a folder that no crawl is running in.</summary>
    /// <param name="progress">Is told the share that is done, from 0 to 1.</param>
    /// <exception cref="InputException">The folder holds no crawl or is in use, or an option is out of range.</exception>
    /// <exception cref="SeineException">A WARC file is missing or cut short, or the disk is full.</exception>
    public static PruneSummary Prune(
        string folder, PruneOptions? options = null, Action<double>? progress = null, CancellationToken cancellation = default) =>
        PruneJob.Run(folder, FeatureList.Schema, options ?? new(), progress, cancellation);
}
