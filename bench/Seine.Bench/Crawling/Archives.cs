using System.Text.Json;
using Seine.Testing;
using Seine.Warc;

namespace Seine.Bench.Crawling;

/// <summary>Checks a crawl's WARC files with an outside reader, and against the files that were served.</summary>
internal static class Archives
{
    private const string Warcio = "warcio@2.4.11";

    public static async Task CheckAsync(Checks checks, Site site, string crawl)
    {
        checks.That((await SeineProcess.RunAsync("verify", crawl)).ExitCode == 0, "seine verify passes");
        await Command.OutputAsync("sh", "-c", "command -v npx || \"$0\" npm", Command.Need);
        var (records, compared) = (0, 0);
        List<string> unread = [], altered = [];
        Dictionary<string, string?> fileOfRecord = [];
        foreach (var path in Directory.GetFiles(Path.Combine(crawl, "warc")).Order())
        {
            var index = await Command.OutputAsync("npx", "--yes", Warcio, "cdx-index", "--all", "--format", "json", path);
            var offsets = index.Split('\n', StringSplitOptions.RemoveEmptyEntries)
                .Select(line => $"{JsonElement.Parse(line).GetProperty("offset")}").ToHashSet();
            using var file = File.OpenRead(path);
            using var reader = new WarcReader(file);
            for (; reader.Read() is { } record; records++)
            {
                unread.AddRange(offsets.Contains($"{record.Offset}") ? [] : [$"{record.Type}@{record.Offset}"]);
                if (record is { Type: "response" or "revisit", Http.Status: 200 } && site.FileAt(record.TargetUri!) is { } served)
                {
                    fileOfRecord[record.Field("WARC-Record-ID")!] = served;
                    var stored = record.Type == "response"
                        ? record.Http.Payload
                        : File.ReadAllBytes(fileOfRecord[record.Field("WARC-Refers-To")!]!);
                    altered.AddRange(stored.Span.SequenceEqual(File.ReadAllBytes(served)) ? [] : [record.TargetUri!]);
                    compared++;
                }
            }
        }

        checks.None(unread, $"{Warcio} indexes all {records:N0} records");
        checks.None(compared > 0 ? altered : ["nothing"], $"{compared:N0} payloads equal the files served");
    }
}
