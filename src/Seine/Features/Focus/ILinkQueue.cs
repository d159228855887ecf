using Seine.Urls;

namespace Seine.Focus;

/// <summary>
/// What an order may know and change of the links that a crawl has met. It is called under the database's gate.
/// </summary>
internal interface ILinkQueue
{
    /// <summary>The id of a link of the page that is being recorded, unless a rule refused it.</summary>
    long? AdmittedId(WebUrl url);

    /// <summary>Takes effect if the URL is still waiting.</summary>
    void Prioritise(WebUrl url, double priority);

    /// <summary>Queues a URL again that was skipped when its turn came.</summary>
    void Revive(long urlId);
}
