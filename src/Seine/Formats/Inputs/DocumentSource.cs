using Seine.Parsing;
using Seine.Urls;
using Seine.Warc;

namespace Seine.Inputs;

/// <summary>A file that is one record: text as it is, the main text of HTML, the text of a PDF, or plain bytes.</summary>
internal static class DocumentSource
{
    // Links are not wanted, so any base serves.
    private static readonly WebUrl Nowhere = WebUrl.FromHref("http://localhost/");

    public static InputPiece Whole(InputFile file) => new(new(file.Path, "") { WholeFile = file });

    public static ParsedPage Parse(string? contentType, ReadOnlyMemory<byte> body) =>
        PageParser.Parse(Nowhere, contentType, body, ParseOptions.Default);

    public static IEnumerable<InputPiece> Read(InputScan scan)
    {
        yield return scan.File.Format switch
        {
            InputFormat.Text => ReadText(scan),
            InputFormat.Html => ReadPage(scan, scan.Options.Encoding is { } label ? $"text/html; charset={label}" : "text/html"),
            InputFormat.Pdf => ReadPage(scan, "application/pdf"),
            _ when scan.Options.WholeFiles => Whole(scan.File),
            _ => throw scan.Refusal("This is not text, HTML, PDF, JSON Lines, CSV, Parquet or WARC. Unpack or convert it first."),
        };
    }

    private static InputPiece ReadText(InputScan scan)
    {
        using var text = scan.OpenText();
        var all = text.ReadToEnd() ?? throw scan.Refusal(TextFile.TooLong);
        text.ReportFindings(
            scan.File.Path, problem => scan.OnProblem(problem.IsWarning ? problem : throw scan.Refusal(problem.Message)));
        return new(new(scan.File.Path, TextFile.Mend(all.ToArray())));
    }

    private static InputPiece ReadPage(InputScan scan, string contentType)
    {
        using var content = new UnpackedStream(scan.Stream);
        var window = new ByteWindow(content);
        var refusal = window.Peek(TextFile.MaxRecordLength + 1).Length > TextFile.MaxRecordLength
            ? TextFile.TooLong
            : content.Damage;
        var page = refusal is null ? Parse(contentType, window.Memory) : throw scan.Refusal(refusal);
        return page.Refusal is null ? new(new(scan.File.Path, page.Text)) : throw scan.Refusal(page.Refusal);
    }
}
