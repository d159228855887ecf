using Seine.Catalog;

namespace Seine.Crawling;

/// <summary>
/// Tries the URLs that only a script or a menu seems to lead to. They wait until no real link is left, since a real link to the
/// same URL makes a 404 a broken link. A crawl with credentials tries none: a button's URL may well do something.
/// </summary>
internal sealed class GuessedLinks(CrawlContext context) : ICrawlHooks
{
    private long seen = -1;

    public static Reason Untried { get; } = new(
        SkipLog.Guess,
        "only a script or a menu seems to lead to it. Such URLs in scope are tried last, and never with credentials");

    public static Reason Wrong { get; } = new("wrong_guess", "a script or a menu seemed to lead to it, and it is not there");

    public async ValueTask<bool> KeepRunningAsync()
    {
        if (context.Plan.HasCredentials || seen == (seen = context.Follower.Guesses)
            || !new CatalogCounts(context.Database).Skipped.ContainsKey(SkipLog.Guess))
        {
            return false;
        }

        var hasAny = false;
        foreach (var batch in context.Catalog.Skipped.Batches())
        {
            foreach (var url in batch.Where(url => url.Reason == SkipLog.Guess))
            {
                hasAny |= context.Follower.Readmit(url.Candidate with { IsGuess = true });
            }

            await context.Follower.FlushAsync();
        }

        return hasAny;
    }
}
