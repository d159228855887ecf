using System.IO.Compression;
using Parquet;
using Parquet.Schema;
using Seine.Storage;

namespace Seine.Inputs;

/// <summary>One file of kept records.</summary>
internal static class KeptFile
{
    public static void Write(string path, InputFormat format, List<KeptPart> parts)
    {
        switch (format)
        {
            case InputFormat.Warc:
                OutputFile.Write(path, output => WriteWarc(output, parts, OutputFile.IsGzip(path)));
                break;
            case InputFormat.Parquet:
                OutputFile.WritePacked(path, output => WriteParquet(output, parts));
                break;
            default:
                OutputFile.WritePacked(path, output => WriteLines(output, parts, format));
                break;
        }
    }

    private static void WriteWarc(Stream output, List<KeptPart> parts, bool gzip)
    {
        foreach (var piece in parts.SelectMany(part => part.Pieces()))
        {
            // One member a record, so that the file can be indexed.
            using var member = gzip ? new GZipStream(output, CompressionLevel.Optimal, leaveOpen: true) : null;
            (member ?? output).Write(piece.Raw.Span);
        }
    }

    private static void WriteLines(Stream output, List<KeptPart> parts, InputFormat format)
    {
        using var lines = new JsonLinesWriter(output);
        foreach (var part in parts)
        {
            foreach (var piece in part.Pieces())
            {
                if (part.File.Format == format && (piece.Record is not null || part == parts[0]))
                {
                    output.Write(piece.Raw.Span);
                    output.Write(piece.Raw.Span is [.., (byte)'\r' or (byte)'\n'] ? [] : "\n"u8);
                }
                else if (piece.Record is { } record)
                {
                    lines.Write(json =>
                    {
                        json.WriteString("id", record.Id);
                        json.WriteString("text", record.Utf8.Span);
                    });
                }
            }
        }
    }

    private static void WriteParquet(Stream output, List<KeptPart> parts)
    {
        (ParquetWriter Writer, ParquetSchema Schema)? target = null;
        foreach (var part in parts)
        {
            using var file = part.File.Open();
            using var table = new ParquetTable(file, part.File.Path);
            target ??= (ParquetWriter.CreateAsync(table.Schema, output).GetAwaiter().GetResult(), table.Schema);
            if (!table.Schema.Equals(target.Value.Schema))
            {
                throw new InputException(
                    $"'{part.File.Path}' has other columns than '{parts[0].File.Path}'. Write to a folder instead.");
            }

            table.CopyRows([.. part.Pieces().Select(piece => piece.Line)], target.Value.Writer, target.Value.Schema);
        }

        target?.Writer.DisposeAsync().AsTask().GetAwaiter().GetResult();
    }
}
