using Seine.Catalog;
using Seine.Crawling;

namespace Seine.Survey;

/// <summary>Profiles the front pages of many sites. <see cref="Profiles.SiteQueries"/> reads what it found.</summary>
public static class Surveyor
{
    /// <summary>
    /// Surveys the seeds, and again those of the folder's sites that have grown old. Cancelling is one more way to end, and the
    /// next survey goes on from there.
    /// </summary>
    /// <param name="options">
    /// Its seed files may also be zone files, feeds or any text with URLs in it. Of each, only the front page is taken.
    /// </param>
    /// <exception cref="InputException">An option, a seed or the folder cannot be used.</exception>
    /// <exception cref="SeineException">The folder cannot be written.</exception>
    public static Task<CrawlStatus> RunAsync(CrawlOptions options, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(options);
        return CrawlRunner.RunAsync(
            options with { ReadSeeds = SurveySeeds.Read, IsUnscoped = true },
            (context, features) => features.Survey.JobFor(context), cancellation);
    }
}
