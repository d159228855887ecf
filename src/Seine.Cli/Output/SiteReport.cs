using System.Text.Json;
using Seine.Exporting;
using Seine.Profiles;
using Seine.Units;
using static Seine.Profiles.SiteColumns;

namespace Seine.Cli.Output;

internal enum SiteFormat
{
    Table,
    Json,
    Csv,
}

/// <summary>Prints sites, their counts or their changes. Each method returns how many rows it printed.</summary>
internal sealed class SiteReport(SiteFormat format, CancellationToken interrupted)
{
    private const int BarWidth = 30;

    public long Print(IEnumerable<Site> sites) => format == SiteFormat.Table
        ? Print(["site", "technologies", "modules", "server", "country", "rank"], sites.Select(site => new object?[]
        {
            site.Name,
            site.Outcome switch
            {
                Site.Profiled => site.Technologies,
                Site.Redirected => $"(leads to {site.Url})",
                _ => $"({site.Detail ?? $"status {site.Status}"})",
            },
            site.Modules, site.Server, site.Country, site.Rank,
        }))
        : Print(
            Array.ConvertAll(Facts, fact => fact.Name), sites.Select(site => Array.ConvertAll(Facts, fact => fact.Value(site))));

    public long Print(IEnumerable<TechnologyChange> changes) => Print(
        ["at", "site", "technology", "change", "old_version", "new_version"],
        changes.Select(change => new object?[]
        {
            Times.Rfc3339(change.At), change.Site, change.Technology, change.Change, change.OldVersion, change.NewVersion,
        }));

    public long Print(SiteCounts counts)
    {
        static string NameOf(SiteFacet facet) => facet.ToString().ToLowerInvariant();
        double Share(FacetCount count) => (double)count.Sites / counts.Total;
        if (format != SiteFormat.Table)
        {
            return Print(["by", "value", "count", "share"], counts.By.SelectMany(facet => facet.Value.Select(
                count => new object?[] { NameOf(facet.Key), count.Value, count.Sites, Math.Round(Share(count), 4) })));
        }

        return counts.By.Sum(facet =>
        {
            var most = facet.Value.Select(count => (double)count.Sites).DefaultIfEmpty().Max();
            return Print([NameOf(facet.Key), "sites", "share", ""], facet.Value.Select(count => new object?[]
            {
                count.Value ?? "(none)", count.Sites, $"{Share(count) * 100:0.0}%", Bar(count.Sites / most),
            }));
        });
    }

    private static string Bar(double length)
    {
        var eighths = Math.Max(1, (int)Math.Round(length * BarWidth * 8));
        return new string('█', eighths / 8) + " ▏▎▍▌▋▊▉"[eighths % 8].ToString().Trim();
    }

    private static void Write(Utf8JsonWriter json, string name, object? value)
    {
        switch (value)
        {
            case IEnumerable<Technology> technologies:
                json.WriteObjects(name, technologies, technology =>
                {
                    json.WriteString("name", technology.Name);
                    json.WriteString("version", technology.Version);
                    json.WriteString("category", technology.Category);
                    json.WriteStrings("evidence", technology.Evidence);
                });
                break;
            case IEnumerable<SiteModule> modules:
                json.WriteObjects(name, modules, module =>
                {
                    json.WriteString("name", module.Name);
                    json.WriteString("kind", module.Kind);
                });
                break;
            case bool flag:
                json.WriteBoolean(name, flag);
                break;
            case int or long or double:
                json.WriteNumber(name, ((IConvertible)value).ToDouble(null));
                break;
            default:
                json.WriteString(name, value as string);
                break;
        }
    }

    private long Print(string[] names, IEnumerable<object?[]> rows)
    {
        var printed = 0L;
        var counted = rows.Select(row =>
        {
            interrupted.ThrowIfCancellationRequested();
            printed++;
            return row;
        });
        if (format == SiteFormat.Table)
        {
            Tables.Print(names, counted.Select(row => Array.ConvertAll(row, Text)));
            return printed;
        }

        using var csv = format == SiteFormat.Csv ? new CsvWriter(StandardOutput.Stream) : null;
        csv?.Write(names);
        foreach (var row in counted)
        {
            if (csv is null)
            {
                StandardOutput.Json(json => names.Zip(row).ToList().ForEach(cell => Write(json, cell.First, cell.Second)));
            }

            csv?.Write(row.Select(Text));
        }

        return printed;
    }
}
