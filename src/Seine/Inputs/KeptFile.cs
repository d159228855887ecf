using System.Buffers;
using System.IO.Compression;
using System.Text.Encodings.Web;
using System.Text.Json;
using Parquet;
using Parquet.Schema;

namespace Seine.Inputs;

/// <summary>One file of kept records. It takes its name only when it is whole.</summary>
internal static class KeptFile
{
    private static readonly JsonWriterOptions Readable = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public static void Write(string path, InputFormat format, List<KeptPart> parts)
    {
        // A device, a pipe or a link must be written through, and not replaced.
        var inPlace = path == "-" || new FileInfo(path) is { Exists: true, Length: 0 } or { LinkTarget: not null };
        var draft = inPlace ? path : $"{path}.{Environment.ProcessId}.part";
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        try
        {
            using (var file = Create(draft))
            {
                WriteTo(file, format, parts, path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase));
            }

            if (!inPlace)
            {
                File.Move(draft, path, overwrite: true);
            }
        }
        catch when (!inPlace)
        {
            File.Delete(draft);
            throw;
        }
    }

    private static Stream Create(string path) =>
        path == "-" ? Console.OpenStandardOutput() : File.Open(path, FileMode.Create, FileAccess.Write, FileShare.ReadWrite);

    private static void WriteTo(Stream file, InputFormat format, List<KeptPart> parts, bool gzip)
    {
        var packsWhole = gzip && format != InputFormat.Warc;
        using var output = new BufferedStream(packsWhole ? new GZipStream(file, CompressionLevel.Optimal) : file, 1 << 16);
        if (format == InputFormat.Parquet)
        {
            WriteParquet(output, parts);
            return;
        }

        foreach (var part in parts)
        {
            foreach (var piece in part.Pieces())
            {
                if (format == InputFormat.Warc)
                {
                    // One member a record, so that the file can be indexed.
                    using var member = gzip ? new GZipStream(output, CompressionLevel.Optimal, leaveOpen: true) : null;
                    (member ?? (Stream)output).Write(piece.Raw.Span);
                }
                else if (part.File.Format == format && (piece.Record is not null || part == parts[0]))
                {
                    output.Write(piece.Raw.Span);
                    output.Write(piece.Raw.Span is [.., (byte)'\r' or (byte)'\n'] ? [] : "\n"u8);
                }
                else if (piece.Record is { } record)
                {
                    WriteAsJson(output, record);
                }
            }
        }
    }

    private static void WriteAsJson(Stream output, InputRecord record)
    {
        var line = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(line, Readable))
        {
            json.WriteStartObject();
            json.WriteString("id", record.Id);
            json.WriteString("text", record.Utf8.Span);
            json.WriteEndObject();
        }

        line.Write("\n"u8);
        output.Write(line.WrittenSpan);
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
