using System.IO.Pipes;
using Seine.Catalog;
using Seine.Exporting;
using Seine.Storage;
using Seine.Tests.Crawling;

namespace Seine.Tests.Exporting;

public sealed class StalledReaderTests : CrawlTest
{
    public StalledReaderTests()
    {
        // Far more than a pipe and the export's buffer hold.
        Web.Add("a.test/", Reply.Links("1", "2", "3"));
        Web.Fallback = request => request.Path.Length > 2
            ? Reply.NotFound
            : Reply.Text(string.Join(' ', Enumerable.Range(0, 20_000).Select(n => $"{request.Path}net{n}")));
    }

    [Fact]
    public async Task The_log_can_be_emptied_while_the_reader_stalls_and_the_export_is_still_one_view()
    {
        await CrawlAsync(From("a.test/"));
        var expected = new MemoryStream();
        Read(crawl => crawl.Export(ExportFormat.Jsonl, expected, cancellation: Cancellation));
        using var pipe = new AnonymousPipeServerStream(PipeDirection.Out);
        using var reader = new AnonymousPipeClientStream(PipeDirection.In, pipe.ClientSafePipeHandle);
        using var writer = Database.OpenToWrite($"{Folder}/crawl.db", FeatureList.Schema.Catalog);
        var export = ExportAsync(pipe, Cancellation);
        var received = new byte[expected.Length];
        await reader.ReadExactlyAsync(received.AsMemory(0, 1), Cancellation);

        writer.Script("CREATE TABLE filler AS SELECT zeroblob(8000000); DELETE FROM pages; PRAGMA busy_timeout = 0");
        await Eventually.HoldsAsync(() => writer.Number("PRAGMA wal_checkpoint(TRUNCATE)") == 0);

        Assert.False(export.IsCompleted);
        await reader.ReadExactlyAsync(received.AsMemory(1), Cancellation);
        Assert.Equal(4, await export);
        Assert.Equal(expected.ToArray(), received);
    }

    [Fact]
    public async Task Cancellation_ends_an_export_that_nobody_reads()
    {
        await CrawlAsync(From("a.test/"));
        using var pipe = new AnonymousPipeServerStream(PipeDirection.Out);
        using var reader = new AnonymousPipeClientStream(PipeDirection.In, pipe.ClientSafePipeHandle);
        using var stop = new CancellationTokenSource();
        var export = ExportAsync(pipe, stop.Token);
        await reader.ReadExactlyAsync(new byte[1], Cancellation);

        await Task.Delay(200, Cancellation);
        await stop.CancelAsync();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => export.WaitAsync(TimeSpan.FromMinutes(2), Cancellation));
    }

    private Task<long> ExportAsync(Stream output, CancellationToken cancellation) => Task.Factory.StartNew(
        () => Read(crawl => crawl.Export(ExportFormat.Jsonl, output, cancellation: cancellation)),
        Cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default);
}
