using Seine.Archiving;
using Seine.Storage;

namespace Seine.Catalog;

/// <summary>Reads <see cref="Page"/> values.</summary>
internal static class PageRows
{
    private const string Select = """
        SELECT u.url, v.status, v.error, v.error_detail, v.content_type, v.fetched_at, p.depth, r.url, t.url,
          v.title, v.description, v.language, v.published, v.canonical, v.noindex, x.text, b.digest, b.length, s.simhash,
          w.url, coalesce(d.similarity, m.similarity), v.fields, p.url_id, v.id,
          (SELECT relevance FROM relevance WHERE url_id = p.url_id)
        FROM pages p CROSS JOIN visits v ON v.id = p.visit_id CROSS JOIN urls u ON u.id = p.url_id
          LEFT JOIN duplicates d ON d.url_id = p.url_id LEFT JOIN matches m ON m.url_id = p.url_id
          LEFT JOIN urls w ON w.id = coalesce(d.winner_id, m.winner_id)
          LEFT JOIN urls r ON r.id = p.referrer_id LEFT JOIN urls t ON t.id = v.redirect_id
          LEFT JOIN texts x ON x.id = v.text_id LEFT JOIN sketches s ON s.text_id = v.text_id
          LEFT JOIN payloads b ON b.id = v.payload_id
        """;

    /// <summary>In the order in which their URLs were found.</summary>
    public static IEnumerable<Page> All(Database database, PageFilter filter) =>
        database.Stream($"{Select} WHERE {filter.ToSql()} ORDER BY p.url_id", Read);

    public static Page? Find(Database database, long? urlId) => database.First(Select + " WHERE p.url_id = ?1", Read, urlId);

    private static Page Read(Row row) => new(row.Text(0))
    {
        Status = row.IntOrNull(1),
        Error = row.IsNull(2) ? null : new Reason(row.Text(2), row.Text(3)),
        ContentType = row.TextOrNull(4),
        FetchedAt = row.Time(5),
        Depth = row.Int(6),
        Referrer = row.TextOrNull(7),
        RedirectTo = row.TextOrNull(8),
        Title = row.TextOrNull(9),
        Description = row.TextOrNull(10),
        Language = row.TextOrNull(11),
        Published = row.TimeOrNull(12),
        Canonical = row.TextOrNull(13),
        NoIndex = row.Bool(14),
        Text = row.Text(15),
        Digest = row.IsNull(1) ? null : Sha256Digest.Label(row.IsNull(16) ? Sha256Digest.OfNothing : row.Bytes(16)),
        Length = row.Long(17),
        SimHash = unchecked((ulong?)row.LongOrNull(18)),
        DuplicateOf = row.TextOrNull(19),
        Similarity = row.DoubleOrNull(20),
        Fields = FieldsJson.Read(row.TextOrNull(21)),
        UrlId = row.Long(22),
        VisitId = row.Long(23),
        Relevance = row.DoubleOrNull(24),
    };
}
