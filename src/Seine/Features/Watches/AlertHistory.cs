using Seine.Alerts;
using Seine.Similarity.Fingerprints;
using Seine.Storage;

namespace Seine.Watching;

/// <summary>
/// Remembers for a month which events each owner was alerted to. Two new pages are one event if they are near-duplicates. Two
/// updates are one if the same words changed in near-duplicates at different URLs, so a page's own next edit is always reported.
/// The tables call an event a story.
/// </summary>
internal sealed class AlertHistory(Database database)
{
    private const int MostPerKey = 20;

    private readonly Sketcher sketcher = new();

    /// <summary>Those of the alerts whose owners have had none for this event. From now on they count as reported.</summary>
    public List<Alert> Unreported(long urlId, PageEvent pageEvent, IEnumerable<Alert> alerts)
    {
        // A few words do not make two pages one event, unless their titles agree too.
        var page = pageEvent.WholePage;
        var text = page.Text.Length < 200 ? $"{page.Title}\n{page.Text}" : page.Text;
        var sketch = sketcher.Sketch(text);
        var keys = Array.ConvertAll(sketch.BandKeys.ToArray(), band => (long)band ^ pageEvent.Edit);
        var candidates = keys
            .SelectMany(key => database.All(
                "SELECT s.id FROM story_keys k JOIN stories s ON s.id = k.story_id WHERE k.key = ?1 AND s.url_id <> ?2 "
                + "ORDER BY k.story_id DESC LIMIT ?3",
                row => row.Long(0), key, pageEvent.Kind == AlertKind.New ? 0 : urlId, MostPerKey))
            .Distinct()
            .Select(earlier => (Id: earlier, Resembles: new Lazy<bool>(
                () => sketcher.Resemblance(sketch, sketcher.Sketch(TextOf(earlier))) is not null)))
            .ToList();
        var unreported = alerts.Where(alert => !candidates.Exists(earlier =>
            database.Number("SELECT 1 FROM stories_told WHERE story_id = ?1 AND owner = ?2", earlier.Id, alert.Owner) is not null
            && earlier.Resembles.Value)).ToList();
        if (unreported.Count > 0)
        {
            database.Execute("INSERT INTO stories VALUES (NULL, ?1, ?2, ?3)", urlId, pageEvent.At, text);
            var id = database.LastInsertedId;
            Array.ForEach(keys, key => database.Execute("INSERT OR IGNORE INTO story_keys VALUES (?1, ?2)", key, id));
            unreported.ForEach(alert => database.Execute("INSERT OR IGNORE INTO stories_told VALUES (?1, ?2)", id, alert.Owner));
        }

        return unreported;
    }

    public void Expire(DateTimeOffset now)
    {
        var oldest = database.Number("SELECT id FROM stories WHERE at >= ?1 ORDER BY id LIMIT 1", now.AddDays(-30))
            ?? long.MaxValue;
        if (database.Execute("DELETE FROM stories WHERE id < ?1", oldest) > 0)
        {
            database.Execute("DELETE FROM story_keys WHERE story_id < ?1", oldest);
            database.Execute("DELETE FROM stories_told WHERE story_id < ?1", oldest);
        }
    }

    private string TextOf(long earlier) =>
        database.First("SELECT text FROM stories WHERE id = ?1", row => row.Text(0), earlier) ?? "";
}
