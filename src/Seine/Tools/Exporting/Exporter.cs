using Seine.Catalog;
using Seine.Disks;
using Seine.Focus;
using Seine.Storage;

namespace Seine.Exporting;

/// <summary>Writes a crawl out. An export is one consistent view, even while the crawl goes on.</summary>
public static class Exporter
{
    private const long MostLogGrowth = 4 << 20;

    /// <summary>
    /// Writes to a file, gzipped if its name ends with <c>.gz</c>, or for Markdown to a folder. Returns the number of pages.
    /// </summary>
    public static long Export(
        this CrawlFolder crawl, ExportFormat format, string path, PageFilter? filter = null,
        CancellationToken cancellation = default)
    {
        if (path.Length == 0)
        {
            throw new InputException("The path is empty. Name a file or a folder to export to.");
        }

        if (crawl.Layout.Owns(path)
            || new FolderLayout(SymbolicLinks.Resolve(crawl.Layout.Root)).Owns(SymbolicLinks.Resolve(path)))
        {
            throw new InputException($"{path} is part of the crawl itself. Export to another path.");
        }

        if (format == ExportFormat.Markdown)
        {
            return Feed(crawl, format, filter, pages => MarkdownExport.Write(crawl, pages, path), cancellation);
        }

        long count = 0;
        OutputFile.WritePacked(path, output => count = crawl.Export(format, output, filter, cancellation));
        return count;
    }

    /// <summary>
    /// Writes any format but Markdown to a stream, which stays open. Returns the number of pages. If the stream's reader is slow
    /// while a crawl is writing to the folder, the rest of the export waits for it in a temporary file.
    /// </summary>
    public static long Export(
        this CrawlFolder crawl, ExportFormat format, Stream output, PageFilter? filter = null,
        CancellationToken cancellation = default)
    {
        // SQLite cannot empty its log while the export holds its view, so the log grows for as long as the reader takes.
        long LogLength() => new FileInfo($"{crawl.Database.Path}-wal") is { Exists: true } log ? log.Length : 0;
        var longestLog = LogLength() + MostLogGrowth;
        using var pipe = output.CanSeek
            ? null
            : new PipeOutput(output, cancellation) { MustNotWait = () => LogLength() > longestLog };
        var count = Feed(crawl, format, filter, pages => Write(crawl, format, pages, pipe ?? output, cancellation), cancellation);
        pipe?.Complete();
        return count;
    }

    private static void Write(
        CrawlFolder crawl, ExportFormat format, IEnumerable<Page> pages, Stream output, CancellationToken cancellation)
    {
        switch (format)
        {
            case ExportFormat.Jsonl:
                WriteJsonLines(pages, output);
                break;
            case ExportFormat.Csv:
                WriteCsv(output, PageColumns.All.Select(column => column.Name),
                    pages.Select(page => PageColumns.All.Select(column => PageColumns.AsText(column.Value(page)))));
                break;
            case ExportFormat.Links:
                WriteCsv(output, ["source", "target", "kind", "nofollow"],
                    pages.SelectMany(crawl.Links)
                        .Select(link => new[] { link.Source, link.Target, link.Kind, PageColumns.AsText(link.NoFollow) }));
                break;
            case ExportFormat.Ranks:
                var chosen = pages.Select(page => page.Url).ToHashSet();
                WriteCsv(output, ["url", "pagerank", "inlinks"],
                    crawl.Ranks(cancellation).Where(page => chosen.Contains(page.Url))
                    .Select(page => new[] { page.Url, PageColumns.AsText(page.Rank), PageColumns.AsText(page.Inlinks) }));
                break;
            case ExportFormat.Parquet:
                Task.Run(() => ParquetExport.WriteAsync(pages, output), cancellation).GetAwaiter().GetResult();
                break;
            case ExportFormat.Wacz:
                new WaczExport(crawl, cancellation).Write(pages, output);
                break;
            default:
                throw new InputException("Markdown is written as a folder of files. Name one as the path of Exporter.Export.");
        }
    }

    private static long Feed(
        CrawlFolder crawl, ExportFormat format, PageFilter? filter, Action<IEnumerable<Page>> write,
        CancellationToken cancellation)
    {
        var documentsOnly = format is ExportFormat.Markdown or ExportFormat.Wacz;
        long count = 0;
        filter ??= new();
        using var snapshot = crawl.Database.Snapshot();
        write(crawl.Pages(documentsOnly ? filter with { SuccessOnly = true } : filter)
            .Where(page => !documentsOnly || page.Text.Length > 0 || page.Title is not null)
            .Select(page =>
            {
                cancellation.ThrowIfCancellationRequested();
                count++;
                return page;
            }));
        return count;
    }

    private static void WriteJsonLines(IEnumerable<Page> pages, Stream output)
    {
        using var lines = new JsonLinesWriter(output);
        foreach (var page in pages)
        {
            lines.Write(json => PageColumns.WriteJson(json, page));
        }
    }

    private static void WriteCsv(Stream output, IEnumerable<string> header, IEnumerable<IEnumerable<string?>> rows)
    {
        using var csv = new CsvWriter(output);
        foreach (var row in rows.Prepend(header))
        {
            csv.Write(row);
        }
    }
}
