using Seine.Duplicates;

namespace Seine.Crawling;

/// <summary>Fits a crawl with its search for duplicates, and with the skipping of mirrors if that is wanted.</summary>
internal static class DuplicateParts
{
    public static void AddDuplicates(this CrawlParts parts)
    {
        var (options, database) = (parts.Plan.Options, parts.Catalog.Database);
        parts.Analysers.Add(new DuplicateFinder(database, options.Duplicates, options.OnNotice));
        if (!options.Duplicates.SkipMirrors)
        {
            return;
        }

        var skipper = new MirrorSkipper(parts.Catalog, options.Duplicates, options.OnNotice);
        parts.Analysers.Add(skipper);
        parts.LastRules.Add(skipper.Refuse);
        parts.Follower.Reconsider(skipper.TakeRegrets());

        // At every turn of the loop, which must not end with a regret outstanding.
        parts.Chores.Add(new Chore(TimeSpan.Zero, () =>
        {
            lock (database.Gate)
            {
                parts.Follower.Reconsider(skipper.TakeRegrets());
            }

            return parts.Follower.FlushAsync();
        }));
    }
}
