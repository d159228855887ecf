using Seine.Inputs;
using Seine.Scoping;
using Seine.Urls;

namespace Seine.Steering;

/// <summary>
/// Steers a crawl from any process. A running crawl obeys within a second, and a stopped one when it is next run.
/// One thread uses it at a time.
/// </summary>
public abstract partial class CrawlControl : IAsyncDisposable
{
    private protected CrawlControl()
    {
    }

    internal abstract ICommandLog Commands { get; }

    /// <summary>Whether the crawl is paused, and the exclusions that were added to it.</summary>
    public async Task<SteeringState> StateAsync() => (await Commands.ReadAsync(0, most: 0).ConfigureAwait(false)).State;

    /// <summary>Starts no more requests until <see cref="ResumeAsync"/>. Returns false if it was paused already.</summary>
    public Task<bool> PauseAsync() => Commands.SetAsync(CommandBatch.Paused, holds: true).AsTask();

    /// <summary>Returns false if the crawl was not paused.</summary>
    public Task<bool> ResumeAsync() => Commands.SetAsync(CommandBatch.Paused, holds: false).AsTask();

    /// <summary>
    /// Adds URLs or bare domains, which widen the scope as any seed does. They get none of the crawl's credentials.
    /// </summary>
    /// <param name="files">Lists of more seeds, where <c>-</c> is standard input.</param>
    /// <param name="onProblem">Told of each line of a list that is passed over.</param>
    /// <returns>How many seeds were given.</returns>
    /// <exception cref="InputException">One is not a URL, or holds a password. Then none is added.</exception>
    public async Task<int> AddSeedsAsync(
        IEnumerable<string> seeds, IEnumerable<string>? files = null, Action<InputProblem>? onProblem = null)
    {
        var listed = (files ?? []).SelectMany(path => SeedFile.Read(path, problem => onProblem?.Invoke(problem)))
            .Select(seed => new SeedUrl(seed.Url, seed.GuessedScheme));
        List<ControlCommand> commands = [.. seeds.Select(SeedUrl.Read).Concat(listed).Select(SeedCommand)];
        await Commands.PostAsync(commands).ConfigureAwait(false);
        return commands.Count;
    }

    /// <summary>
    /// Keeps out the URLs that match a regular expression, queued ones too. Returns false if it was there already.
    /// </summary>
    /// <exception cref="InputException">The pattern cannot be used.</exception>
    public Task<bool> ExcludeAsync(string pattern) => UrlRules.Compile("The parameter pattern", pattern).IsMatch("")
        ? throw new InputException($"'{pattern}' would exclude every URL. To hold the crawl, pause it.")
        : Commands.SetAsync(CommandBatch.Exclude + pattern, holds: true).AsTask();

    /// <summary>Lifts an exclusion and queues what it kept out. Returns false if there was no such exclusion.</summary>
    public async Task<bool> RemoveExclusionAsync(string pattern)
    {
        var wasThere = await Commands.SetAsync(CommandBatch.Exclude + pattern, holds: false).ConfigureAwait(false);

        // A shared crawl keeps equal orders once, so this one is made unlike any other.
        await Commands.PostAsync(wasThere ? [new ControlCommand(CommandKind.Readmit, Detail: $"{Guid.NewGuid()}")] : [])
            .ConfigureAwait(false);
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

    private static ControlCommand SeedCommand(SeedUrl seed) => seed.Url.Site.HasCredentials
        ? throw new InputException(
                $"The seed {seed.Url} holds a login, which is never stored. Give it in CrawlOptions.Seeds instead.")
        : ControlCommand.Add(seed, withCredentials: false);
}

/// <summary>What a crawl has been told to keep to.</summary>
public sealed record SteeringState
{
    internal SteeringState(bool isPaused, IReadOnlyList<string> exclusions) => (IsPaused, Exclusions) = (isPaused, exclusions);

    /// <summary>It starts no requests.</summary>
    public bool IsPaused { get; }

    /// <summary>The patterns that were added beside those of its settings.</summary>
    public IReadOnlyList<string> Exclusions { get; }
}

/// <summary>A URL that has used up its attempts.</summary>
public sealed record ParkedUrl
{
    internal ParkedUrl(string url, int attempts, string reason) => (Url, Attempts, Reason) = (url, attempts, reason);

    /// <summary>The URL.</summary>
    public string Url { get; }

    /// <summary>How often it was tried.</summary>
    public int Attempts { get; }

    /// <summary>What went wrong the last time.</summary>
    public string Reason { get; }
}
