using Seine.Fetching;
using Seine.Inputs;

namespace Seine.Crawling;

public sealed partial record CrawlOptions
{
    internal Func<string, Action<InputProblem>, IEnumerable<ListedSeed>> ReadSeeds { get; init; } = SeedFile.Read;

    /// <summary>Stands in for the machine's resolver.</summary>
    internal IResolver? Resolver { get; init; }

    internal Func<CrawlOptions, CancellationToken, Task<ICoordinator>>? Coordinate { get; init; }

    /// <summary>The options of a folder's last run, or the defaults if it holds no crawl.</summary>
    /// <exception cref="InputException">The folder holds something else, or a crawl of a newer format.</exception>
    public static CrawlOptions Remembered(string folder) => RememberedSettings.Load(folder);

    /// <summary>These options, overridden by the settings in a TOML file. The folder stays as it is.</summary>
    /// <exception cref="InputException">The file cannot be read, or holds an unknown key or a bad value.</exception>
    public CrawlOptions WithConfigFile(string path) => new ConfigFile(path).ApplyTo(this);

    /// <summary>A program's own code has a hand in the requests.</summary>
    internal bool MaySendSecrets { get; init; }
}
