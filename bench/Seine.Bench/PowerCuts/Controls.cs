namespace Seine.Bench.PowerCuts;

/// <summary>Syncs that are taken out of a trace on purpose, one kind at a time. The checks must notice each.</summary>
internal static class Controls
{
    public static (string Job, string Path)[] All { get; } =
    [
        ("crawl", "*.warc.gz"), ("crawl", "*/warc"), ("crawl", "*/crawl.db-wal"), ("crawl", "/new"), ("prune", "*.warc.gz"),
        ("prune", "*/warc"), ("merge", "/merged"), ("export", "*.part"), ("export", "/"), ("markdown", "*.part"),
        ("dedup", "/out"), ("register", "*-wal"), ("watch-alerts", "*/feeds"),
    ];

    /// <summary>The first wrong state without that sync, or null if none is found.</summary>
    public static async Task<string?> FirstWrongAsync(Recorder recorder, string job, string path, Random random)
    {
        foreach (var state in (await recorder.RecordAsync(job)).WithoutSyncOf(path).States(random).Take(300))
        {
            if (await state.CheckAsync(recorder.Layer) is { } wrong)
            {
                return wrong;
            }
        }

        return null;
    }
}
