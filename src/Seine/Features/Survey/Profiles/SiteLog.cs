using Seine.Storage;
using Seine.Technologies;
using Seine.Urls;

namespace Seine.Profiles;

/// <summary>Stores profiles, and what changed between them. It is used under the database's gate.</summary>
/// <param name="since">When this run began.</param>
internal sealed class SiteLog(Database database, DateTimeOffset since)
{
    public static bool IsFrontPage(string url) => WebUrl.FromHref(url).PathAndQuery == "/";

    /// <summary>A later list replaces a rank. Within one run, the best of a site's spellings counts.</summary>
    public static void Rank(Database database, WebUrl seed, long rank, DateTimeOffset listedAt) => database.Execute(
        """
        INSERT INTO site_ranks VALUES (?1, ?2, ?3)
        ON CONFLICT DO UPDATE SET rank = ?2, listed_at = ?3 WHERE listed_at != ?3 OR ?2 < rank
        """,
        SiteName.Of(seed), rank, listedAt);

    /// <summary>A version that a page no longer gives, or gives for the first time, has not been seen to change.</summary>
    public static void NoteVersion(Database database, string site, DateTimeOffset at, Technology before, string? version)
    {
        if (!Versions.Covers(before.Version, version) && !Versions.Covers(version, before.Version))
        {
            Note(database, new TechnologyChange(site, at, before.Name, "version", before.Version, version));
        }
    }

    /// <summary>
    /// Returns whether it was stored. The first page that a site shows in a run stands, unless its front page follows. A site
    /// that fails keeps the technologies that it last showed.
    /// </summary>
    /// <param name="yields">It says less than any failure that this run has met on the site.</param>
    public bool Record(Site site, bool yields = false)
    {
        if (SiteRows.Find(database, site.Name) is not { } old)
        {
            SiteRows.Save(database, site);
            return true;
        }

        var isOtherPage = old.SurveyedAt >= since && old.Outcome == Site.Profiled && !(site.HasProfile && site.Url == old.Url);
        if ((yields && old.SurveyedAt >= since && old.Outcome != Site.Redirected)
            || (isOtherPage && !(site.HasProfile && IsFrontPage(site.Url) && !IsFrontPage(old.Url))))
        {
            return false;
        }

        var hasMoved = site.Outcome == Site.Redirected && SiteName.Of(WebUrl.FromHref(site.Url)) != site.Name;
        if (old.HasProfile && site.HasProfile && !isOtherPage)
        {
            site = Compare(old, site);
        }
        else if (old.HasProfile && !site.HasProfile && !hasMoved)
        {
            site = site with { HasProfile = true, Technologies = old.Technologies, Modules = old.Modules };
        }

        SiteRows.Save(database, site with { Start = old.Start });
        return true;
    }

    private static void Note(Database database, TechnologyChange change) => database.Execute(
        "REPLACE INTO site_changes VALUES (?1, ?2, ?3, ?4, ?5, ?6)",
        change.Site, change.At, change.Technology, change.Change, change.OldVersion, change.NewVersion);

    private Site Compare(Site old, Site site)
    {
        foreach (var gone in old.Technologies.ExceptBy(site.Technologies.Select(now => now.Name), before => before.Name))
        {
            Note(database, new TechnologyChange(site.Name, site.SurveyedAt, gone.Name, "removed", gone.Version, null));
        }

        List<Technology> technologies = [];
        foreach (var now in site.Technologies)
        {
            var before = old.Technologies.FirstOrDefault(technology => technology.Name == now.Name);
            if (before is null)
            {
                Note(database, new TechnologyChange(site.Name, site.SurveyedAt, now.Name, "added", null, now.Version));
            }
            else
            {
                NoteVersion(database, site.Name, site.SurveyedAt, before, now.Version);
            }

            // What a probe found stands until the next probe, which is then compared with it.
            var awaitsProbe = site.WillBeProbed && before is not null && ProbedVersions.IsProbed(before)
                && Versions.Covers(before.Version, now.Version);
            technologies.Add(awaitsProbe ? before! : now);
        }

        return site with { Technologies = technologies };
    }
}
