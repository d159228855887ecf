using Seine.Warc;

namespace Seine.Inputs;

/// <summary>The texts of a WARC or WET file, each under its URL: 2xx responses, resources and conversions.</summary>
internal static class WarcSource
{
    public static IEnumerable<InputPiece> Read(InputScan scan)
    {
        using var reader = new WarcReader(scan.Stream) { MaxBlockLength = TextFile.MaxRecordLength };
        while (reader.Read(damage => scan.Report(0, damage.Message)) is { } record)
        {
            if (record.IsOversize)
            {
                scan.Report(0, $"The record at byte {record.Offset}: {TextFile.TooLong}");
                continue;
            }

            byte[] raw = [.. record.Head.Span, .. record.Block.Span, .. "\r\n\r\n"u8];
            yield return new(Document(record, scan), raw);
        }
    }

    private static InputRecord? Document(WarcRecord record, InputScan scan)
    {
        var name = record.Field(scan.Options.IdField) ?? record.TargetUri ?? record.Field("WARC-Record-ID");
        var id = scan.IdOr(name, record.Offset);
        var rank = scan.Options.RankField is { } field ? record.Field(field) : null;
        var type = record.Field("Content-Type");
        if (record.Type == "conversion" && type is null or "text/plain")
        {
            return new(id, TextFile.Mend(record.Block)) { Rank = rank };
        }

        // Wget stores its own log as resources.
        var body = new Inflation(record.Block, InflationEnd.Complete);
        if (record is { Type: "response", Http: { Status: >= 200 and < 300 } http })
        {
            (type, body) = (http.ContentType, http.DecodeBody(TextFile.MaxRecordLength));
        }
        else if (record.Type is not ("resource" or "conversion")
            || record.TargetUri?.StartsWith("metadata:", StringComparison.Ordinal) == true)
        {
            return null;
        }

        var page = body.End == InflationEnd.PastLimit ? null : DocumentSource.Parse(type, body.Bytes);
        if ((page is null ? TextFile.TooLong : page.Refusal) is { } refusal)
        {
            scan.Report(0, $"{id}: {refusal}");
        }

        return page is { Text: [_, ..] text } ? new(id, text) { Rank = rank } : null;
    }
}
