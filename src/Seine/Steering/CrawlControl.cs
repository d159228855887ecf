using Seine.Scoping;
using Seine.Urls;

namespace Seine.Steering;

/// <summary>
/// Steers a crawl from any process. A running crawl obeys within a second, and a stopped one when it is next run.
/// One thread uses it at a time.
/// </summary>
public abstract class CrawlControl : IAsyncDisposable
{
    private protected CrawlControl()
    {
    }

    internal abstract IOrderBook Orders { get; }

    /// <summary>Steers the crawl in a folder.</summary>
    /// <exception cref="InputException">The folder holds no crawl, or one worker's part of a shared one.</exception>
    public static CrawlControl Open(string folder) => new FolderControl(folder);

    /// <summary>Whether the crawl is paused, and the exclusions that were added to it.</summary>
    public async Task<SteeringState> StateAsync() => (await Orders.ReadAsync(0, most: 0).ConfigureAwait(false)).State;

    /// <summary>Starts no more requests until <see cref="ResumeAsync"/>. Returns false if it was paused already.</summary>
    public Task<bool> PauseAsync() => Orders.SetAsync(Directions.Paused, holds: true).AsTask();

    /// <summary>Returns false if the crawl was not paused.</summary>
    public Task<bool> ResumeAsync() => Orders.SetAsync(Directions.Paused, holds: false).AsTask();

    /// <summary>
    /// Adds URLs or bare domains, which widen the scope as any seed does. They get none of the crawl's credentials.
    /// </summary>
    /// <exception cref="InputException">One is not a URL, or holds a password. Then none is added.</exception>
    public Task AddSeedsAsync(IEnumerable<string> seeds) => AddSeedsAsync(seeds.Select(SeedUrl.Read));

    /// <summary>
    /// Keeps out the URLs that match a regular expression, queued ones too. Returns false if it was there already.
    /// </summary>
    /// <exception cref="InputException">The pattern cannot be used.</exception>
    public Task<bool> ExcludeAsync(string pattern) => UrlRules.Compile("exclude", pattern).IsMatch("")
        ? throw new InputException($"'{pattern}' would exclude every URL. To hold the crawl, pause it.")
        : Orders.SetAsync(Directions.Exclude + pattern, holds: true).AsTask();

    /// <summary>Lifts an exclusion and queues what it kept out. Returns false if there was no such exclusion.</summary>
    public async Task<bool> RemoveExclusionAsync(string pattern)
    {
        var wasThere = await Orders.SetAsync(Directions.Exclude + pattern, holds: false).ConfigureAwait(false);

        // A shared crawl keeps equal orders once, so this one is made unlike any other.
        await Orders.PostAsync(wasThere ? [new Order(OrderKind.Readmit, Detail: $"{Guid.NewGuid()}")] : []).ConfigureAwait(false);
        return wasThere;
    }

    /// <summary>The URLs that have used up their attempts, read as they are enumerated.</summary>
    public abstract IAsyncEnumerable<ParkedUrl> ParkedAsync();

    /// <summary>
    /// Gives the parked URLs and the hosts that were set aside a fresh start. Returns how many URLs were parked.
    /// </summary>
    public abstract Task<long> RequeueParkedAsync();

    /// <summary>
    /// Stops the crawl and deletes it: a folder's crawl with its archive, and of a shared crawl all but the folders.
    /// </summary>
    public abstract Task DeleteAsync();

    /// <inheritdoc/>
    public abstract ValueTask DisposeAsync();

    internal Task AddSeedsAsync(IEnumerable<SeedUrl> seeds) => Orders.PostAsync(
    [
        .. seeds.Select(seed => seed.Url.Site.HasCredentials
            ? throw new InputException(
                $"The seed {seed.Url} holds a login, which is never stored. Give it to 'seine crawl' instead.")
            : Order.Plant(seed, withCredentials: false)),
    ]).AsTask();
}

/// <summary>What a crawl has been told to keep to.</summary>
/// <param name="IsPaused">It starts no requests.</param>
/// <param name="Exclusions">The patterns that were added beside those of its settings.</param>
public sealed record SteeringState(bool IsPaused, IReadOnlyList<string> Exclusions);

/// <summary>A URL that has used up its attempts.</summary>
/// <param name="Url">The URL.</param>
/// <param name="Attempts">How often it was tried.</param>
/// <param name="Reason">What went wrong the last time.</param>
public sealed record ParkedUrl(string Url, int Attempts, string Reason);
