namespace Seine.Redis.Frontier;

/// <summary>
/// Keeps the frontier in step with the crawl's command log. A URL can owe its place in the scope to a command, so the command
/// is posted before the URL is added, and applied before the URL is visited.
/// </summary>
internal interface ICommandSync
{
    /// <summary>How many of the commands this worker knows of.</summary>
    long CommandsSeen { get; }

    /// <summary>Sends what the others must be able to read before they see this worker's next change.</summary>
    Task PublishAsync();

    Task CatchUpAsync(long commands);

    /// <summary>Whether some worker that holds no lease may yet add URLs.</summary>
    Task<bool> IsAnyWorkerBusyAsync();
}
