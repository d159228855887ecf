namespace Seine.Exporting;

/// <summary>A form in which a crawl can be written out.</summary>
public enum ExportFormat
{
    /// <summary>One JSON object a page.</summary>
    Jsonl,

    /// <summary>The same fields as CSV. A cell that a spreadsheet would run as a formula gets an apostrophe before it.</summary>
    Csv,

    /// <summary>The same fields as typed Parquet columns.</summary>
    Parquet,

    /// <summary>A folder with a Markdown file for each 2xx page that has text.</summary>
    Markdown,

    /// <summary>The link graph as CSV: source, target, kind and nofollow.</summary>
    Links,

    /// <summary>The whole archive as one file for replay tools. A filter chooses only what its list of pages shows.</summary>
    Wacz,

    /// <summary>Each page's exact PageRank and number of in-links as CSV, best first.</summary>
    Ranks,
}
