namespace Seine.Redis.Frontier;

/// <summary>
/// Keeps the frontier in step with the crawl's orders. A URL can owe its place in the scope to an order, so the order is posted
/// before the URL is added, and obeyed before the URL is visited.
/// </summary>
internal interface ICommandSync
{
    /// <summary>How many of the orders this worker knows of.</summary>
    long Told { get; }

    /// <summary>Sends what the others must be able to read before they see this worker's next change.</summary>
    Task PublishAsync();

    Task CatchUpAsync(long commands);

    /// <summary>Whether some worker that holds no lease may yet add URLs.</summary>
    Task<bool> IsAnyWorkerBusyAsync();
}
