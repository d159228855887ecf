using Seine.Storage;

namespace Seine.Profiles;

/// <summary>
/// Puts what probes found into profiles. In a shared survey another worker may hold the profile, so a finding waits in
/// <c>site_probes</c> until its site is there, as it is after a merge.
/// </summary>
internal static class ProbedVersions
{
    private const string Mark = "probe ";

    public static bool IsProbed(Technology technology) => technology.Evidence.Any(IsProbe);

    /// <param name="version">Null if the file states none, which takes back a version that it once gave.</param>
    public static void Record(Database database, string site, string url, DateTimeOffset at, string technology, string? version)
    {
        if (SiteRows.Find(database, site) is not { HasProfile: true } known)
        {
            database.Execute("REPLACE INTO site_probes VALUES (?1, ?2, ?3, ?4, ?5)", site, url, technology, at, version);
        }
        else if (known.Technologies.FirstOrDefault(used => used.Name == technology) is { } before
            && (version is not null || before.Evidence.Contains(Mark + url)))
        {
            SiteLog.NoteVersion(database, site, at, before, version);
            var evidence = before.Evidence.Where(line => !IsProbe(line)).Concat(version is null ? [] : [Mark + url]);
            var now = before with { Version = version, Evidence = [.. evidence] };
            SiteRows.Save(
                database, known with { Technologies = [.. known.Technologies.Select(used => used == before ? now : used)] });
        }
    }

    public static void Settle(Database database)
    {
        const string Ready = "FROM site_probes WHERE site IN (SELECT site FROM sites WHERE has_profile)";

        // All are read first: a running query would meet each rewritten site again.
        var findings = database.All(
            $"SELECT site, url, at, technology, version {Ready}",
            row => (row.Text(0), row.Text(1), row.Time(2), row.Text(3), row.TextOrNull(4)));
        foreach (var (site, url, at, technology, version) in findings)
        {
            Record(database, site, url, at, technology, version);
        }

        database.Execute($"DELETE {Ready}");
    }

    private static bool IsProbe(string evidence) => evidence.StartsWith(Mark, StringComparison.Ordinal);
}
