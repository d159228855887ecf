using Seine.Bench.Crawling;
using Seine.Catalog;
using Seine.Testing;

namespace Seine.Bench.Survey;

internal sealed class SiteQueriesBenchmark : IBenchmark
{
    private const string MillionSites = """
        WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 1000000),
        s AS (SELECT i, printf('site-%07d', i) AS name,
          CASE WHEN i % 53 = 0 THEN 'edu' WHEN i % 2 THEN 'com' WHEN i % 3 THEN 'org' ELSE 'co.uk' END AS suffix,
          CASE WHEN i % 17 = 0 THEN 'Drupal' WHEN i % 5 < 3 THEN 'WordPress' ELSE 'Joomla' END AS cms,
          CASE i % 7 WHEN 0 THEN 'IIS' WHEN 1 THEN 'Apache' ELSE 'nginx' END AS server,
          (i % 4 + 5) || '.' || (i % 9) AS version FROM n)
        INSERT INTO sites(
          site, outcome, rank, suffix, domain, cms, cms_version, server, server_header, country, provider, stack, module_names,
          surveyed_at, url, technologies, modules)
        SELECT name || '.' || suffix, 'ok', NULL, suffix, name || '.' || suffix, cms, version, server, server || '/1.2.3',
          char(65 + i % 26, 65 + i % 11), 'Provider ' || (i % 5000),
          char(10) || concat_ws(char(10), cms || char(9) || version, server || char(9) || '1.2.3', 'PHP' || char(9),
            'jQuery' || char(9) || '3.7.1', ''),
          char(10) || concat_ws(char(10), 'module' || (i % 997), 'plugin' || (i % 31), 'theme' || (i % 101), ''), 0,
          'https://' || name || '.' || suffix || '/',
          json_array(json_object('name', cms, 'version', version, 'category', 'cms',
            'evidence', json_array(printf('%.300c', 'x')))),
          '[]'
        FROM s
        """;

    private static readonly string[] Queries =
    [
        "--technology drupal --server iis --suffix edu",
        "--technology drupal --server iis --suffix edu --by module",
        "--technology wordpress --server nginx --version 6 --by country",
        "--by server",
        "--by technology",
        "--by module",
    ];

    public string Name => "sites-query";

    public string Summary => "Filters and counts on a million sites, beside 'seine status' on the same folder";

    public async Task<bool> RunAsync(string[] arguments)
    {
        using var folder = new TempFolder();
        using (var catalog = CatalogWriter.Open(folder["web"], FeatureList.Schema, TimeProvider.System))
        {
            catalog.Database.Execute(MillionSites);

            // A survey leaves a row for each host, and the status counts their queues.
            catalog.Database.Execute("INSERT INTO hosts(name, due) SELECT site, 0 FROM sites");
            catalog.Commit();
        }

        async Task<double> CostAsync(string command)
        {
            List<double> runs = [];
            for (var run = 0; run < 3; run++)
            {
                runs.Add((await Usage.OfAsync(folder, "sh", "-c", $"exec \"$0\" {command} >output", SeineProcess.ProgramPath))
                    .CpuSeconds);
            }

            return runs.Order().ElementAt(1);
        }

        var (checks, status) = (new Checks(), await CostAsync("status web"));
        Console.WriteLine($"status: {status:N2} CPU-seconds");
        foreach (var query in Queries)
        {
            var (cost, rows) = (await CostAsync($"sites web {query}"), File.ReadLines(folder["output"]).Count());
            checks.That(
                rows > 0 && cost <= 5 * status, $"{cost:N2} s, {cost / status:N1} times as long, {rows:N0} rows: {query}");
        }

        return checks.AllHeld;
    }
}
