using Seine.Storage;
using Seine.Urls;

namespace Seine.Profiles;

/// <summary>
/// Gives sites their industries: from the user's table, or by how much their text is like that of the listed ones.
/// </summary>
internal sealed class Industries
{
    private const string Texts = """
        FROM sites s NOT INDEXED CROSS JOIN urls u ON u.url = s.url JOIN pages p ON p.url_id = u.id
          JOIN visits v ON v.id = p.visit_id LEFT JOIN texts t ON t.id = v.text_id
        WHERE s.outcome = 'ok'
        """;

    private const string Text = "ifnull(v.title, '') || ' ' || ifnull(v.description, '') || ' ' || ifnull(t.text, '')";

    private readonly Dictionary<string, string> table = [];

    /// <exception cref="InputException">The table cannot be read, or lists no domain.</exception>
    public Industries(string path, Action<string>? notice)
    {
        var spellings = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        foreach (var row in UserTable.Read(path, "domain", cell => SeedUrl.TryRead(cell, out _)?.Url, notice))
        {
            if ((row.Under("industry", "sector", "category") ?? row.Others.FirstOrDefault()) is [_, ..] industry)
            {
                spellings.TryAdd(industry, industry);
                table.TryAdd(SiteName.Of(row.Key), spellings[industry]);
            }
        }
    }

    /// <summary>A domain's row covers its ports and its subdomains.</summary>
    public string? Listed(string site, string? domain) =>
        table.GetValueOrDefault(site) ?? table.GetValueOrDefault(site.Split(':')[0]) ?? table.GetValueOrDefault(domain ?? "");

    public void Extend(Database database, CancellationToken cancellation)
    {
        void Label(Row row, string? industry, bool isGuess) => database.Execute(
            """
            UPDATE sites SET industry = ?2, industry_is_guessed = ?3
            WHERE rowid = ?1 AND (industry IS NOT ?2 OR industry_is_guessed != ?3)
            """,
            row.Long(0), industry, isGuess && industry is not null);

        void ForEach(string sql, Action<Row> act)
        {
            using var rows = database.Query(sql);
            while (!cancellation.IsCancellationRequested && rows.MoveNext())
            {
                act(rows.Current);
            }
        }

        var classifier = new IndustryClassifier();
        ForEach("SELECT rowid, site, domain, industry_is_guessed FROM sites NOT INDEXED", row =>
        {
            if (Listed(row.Text(1), row.TextOrNull(2)) is var industry && (industry is not null || !row.Bool(3)))
            {
                Label(row, industry, isGuess: false);
            }
        });
        ForEach(
            $"SELECT s.industry, {Text} {Texts} AND s.industry NOT NULL AND NOT s.industry_is_guessed",
            row => classifier.Learn(row.Text(0), row.Text(1)));
        ForEach(
            $"SELECT s.rowid, {Text} {Texts} AND (s.industry IS NULL OR s.industry_is_guessed)",
            row => Label(row, classifier.Guess(row.Text(1)), isGuess: true));
    }
}
