using Seine.Inputs;
using Seine.Urls;

namespace Seine.Crawling;

/// <summary>
/// This run's seeds, streamed once. The first is read ahead, so that an input with none is refused before a folder is made.
/// </summary>
internal sealed class SeedSource : IDisposable
{
    private const int MostProblemsShown = 100;

    private readonly IEnumerator<SeedUrl> seeds;
    private readonly Action<string>? notify;
    private long problems;

    public SeedSource(CrawlPlan plan)
    {
        notify = plan.Options.OnNotice;
        var files = plan.Options.SeedFiles;
        if (files.FirstOrDefault(path => path != "-" && !File.Exists(path)) is { } missing)
        {
            throw new InputException($"There is no seed file {missing}.");
        }

        var listed = files.SelectMany(path => plan.Options.ReadSeeds(path, Report))
            .Select(seed => new SeedUrl(seed.Url, seed.GuessedScheme) { Rank = seed.Rank });
        seeds = plan.Seeds.Concat(listed).GetEnumerator();
        HasAny = seeds.MoveNext();
        if (!HasAny && files.Count > 0)
        {
            throw new InputException($"There is no usable URL or domain in {string.Join(" or ", files)}.");
        }
    }

    public bool HasAny { get; }

    public IEnumerable<SeedUrl> All()
    {
        for (var more = HasAny; more; more = seeds.MoveNext())
        {
            yield return seeds.Current;
        }

        if (problems > MostProblemsShown)
        {
            notify?.Invoke($"{problems - MostProblemsShown:N0} more bad lines were left out.");
        }
    }

    public void Dispose() => seeds.Dispose();

    private void Report(InputProblem problem)
    {
        if (++problems <= MostProblemsShown)
        {
            notify?.Invoke($"{problem}");
        }
    }
}
