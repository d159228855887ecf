using Seine.Archiving;
using Seine.Storage;

namespace Seine.Catalog;

/// <summary>Reads <see cref="Page"/> values.</summary>
internal sealed class PageRows(PageExtension[] extensions)
{
    private const int OwnColumns = 21;

    private readonly string select = $"""
        SELECT u.url, v.status, v.error, v.error_detail, v.content_type, v.fetched_at, p.depth, r.url, t.url,
          v.title, v.description, v.language, v.published, v.canonical, v.noindex, x.text, b.digest, b.length,
          v.fields, p.url_id, v.id {string.Concat(extensions.SelectMany(extension => extension.Columns, (_, sql) => $", {sql}"))}
        FROM pages p CROSS JOIN visits v ON v.id = p.visit_id CROSS JOIN urls u ON u.id = p.url_id
          LEFT JOIN urls r ON r.id = p.referrer_id LEFT JOIN urls t ON t.id = v.redirect_id
          LEFT JOIN texts x ON x.id = v.text_id LEFT JOIN payloads b ON b.id = v.payload_id
          {string.Join(' ', extensions.Select(extension => extension.Joins))}
        """;

    /// <summary>In the order in which their URLs were found.</summary>
    public IEnumerable<Page> All(Database database, PageFilter filter)
    {
        var unique = filter.Unique ? extensions.Select(extension => extension.IsUnique).OfType<string>() : [];
        return database.Stream($"{select} WHERE {string.Join(" AND ", unique.Prepend(filter.ToSql()))} ORDER BY p.url_id", Read);
    }

    public Page? Find(Database database, long? urlId) => database.First(select + " WHERE p.url_id = ?1", Read, urlId);

    private Page Read(Row row)
    {
        var (page, column) = (ReadOwn(row), OwnColumns);
        foreach (var extension in extensions)
        {
            page = extension.Read(page, row, column);
            column += extension.Columns.Length;
        }

        return page;
    }

    private static Page ReadOwn(Row row) => new(row.Text(0))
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
        Fields = FieldsJson.Read(row.TextOrNull(18)),
        UrlId = row.Long(19),
        VisitId = row.Long(20),
    };
}
