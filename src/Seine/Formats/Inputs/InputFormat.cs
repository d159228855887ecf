using System.Text;
using System.Text.RegularExpressions;

namespace Seine.Inputs;

internal enum InputFormat
{
    JsonLines,
    Csv,
    Parquet,
    Warc,
    Crawl,
    Text,
    Html,
    Pdf,

    /// <summary>Anything else, or any document under <see cref="InputOptions.WholeFiles"/>.</summary>
    Bytes,
}

/// <summary>Tells a file's format by its signature, then by its extension, then by how its text looks.</summary>
internal static partial class InputFormats
{
    /// <summary>Whether a file of this format is one record.</summary>
    public static bool IsDocument(this InputFormat format) => format >= InputFormat.Text;

    /// <summary>The format that a file's extension promises, or null.</summary>
    public static InputFormat? OfName(string path) => Extension().Match(path).Groups[1].Value.ToLowerInvariant() switch
    {
        "jsonl" or "ndjson" or "json" => InputFormat.JsonLines,
        "csv" or "tsv" => InputFormat.Csv,
        "parquet" => InputFormat.Parquet,
        "warc" or "wet" => InputFormat.Warc,
        "html" or "htm" or "xhtml" => InputFormat.Html,
        "pdf" => InputFormat.Pdf,
        _ => null,
    };

    public static InputFormat Detect(InputScan scan)
    {
        using var text = scan.OpenText();
        var sample = text.Sample;
        var format = OfName(scan.File.Path) switch
        {
            _ when sample.StartsWith("WARC/"u8) => InputFormat.Warc,
            _ when sample.StartsWith("%PDF-"u8) => InputFormat.Pdf,
            _ when sample.StartsWith("PAR1\u0015"u8) => InputFormat.Parquet,
            null or InputFormat.JsonLines or InputFormat.Csv when text.IsBinary => InputFormat.Bytes,
            var named => named ?? ByLooks(sample, scan.Options.TextField),
        };
        return scan.Options.WholeFiles && format.IsDocument() ? InputFormat.Bytes : format;
    }

    private static InputFormat ByLooks(ReadOnlySpan<byte> sample, string textField)
    {
        var start = Encoding.UTF8.GetString(sample[..Math.Min(sample.Length, 4096)]);
        var lines = start.Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        return HtmlStart().IsMatch(start) ? InputFormat.Html
            : lines.Count(JsonObjectStart().IsMatch) is > 0 and var objects && objects * 2 >= lines.Length ? InputFormat.JsonLines
            : CsvHeader.LooksLikeTable(sample, lines, textField) ? InputFormat.Csv
            : InputFormat.Text;
    }

    [GeneratedRegex(@"\.([a-z]+?)(?:\.gz)?$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Extension();

    [GeneratedRegex(@"^\s*(<\?xml[^>]*>\s*)?<(!doctype html|html)\b", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex HtmlStart();

    [GeneratedRegex("""^\{\s*"[^"]*"\s*:""")]
    private static partial Regex JsonObjectStart();
}
