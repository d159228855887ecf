using System.Text;
using Seine.Parsing.Html;
using UglyToad.PdfPig;
using UglyToad.PdfPig.Exceptions;

namespace Seine.Parsing.Pdf;

/// <summary>The title and text of a PDF.</summary>
internal sealed record PdfText(string? Title, string Text)
{
    private const int LargestFile = 64 * 1024 * 1024;

    // PdfPig walks the tree of pages recursively. The limits bound its depth, and only the stack that is used costs memory.
    private const int StackSize = 512 * 1024 * 1024;

    /// <exception cref="InvalidDataException">It yields no text. The message says why.</exception>
    public static PdfText Read(ReadOnlyMemory<byte> pdf)
    {
        (PdfText? Found, string? Fault) result = default;
        var reader = new Thread(() => result = TryRead(pdf), StackSize) { IsBackground = true };
        reader.Start();
        reader.Join();
        return result.Fault is null ? result.Found! : throw new InvalidDataException(result.Fault);
    }

    private static (PdfText? Found, string? Fault) TryRead(ReadOnlyMemory<byte> pdf)
    {
        var limits = new PdfLimits();
        try
        {
            PageLimits.Check(pdf.Length, LargestFile, "bytes in a PDF");
            var found = Read(pdf, limits);
            var fault = found.Text.Length > 0 ? null : "empty PDF: it has no text, and may be a scan";
            return (found, limits.Refusal?.Message ?? fault);
        }
        catch (Exception error)
        {
            // PdfPig reports a damaged file with exceptions of many types.
            return (null, limits.Refusal?.Message ?? error switch
            {
                PdfDocumentEncryptedException => "encrypted PDF: it needs a password",
                InvalidDataException => error.Message,
                _ => $"unreadable PDF: {OneLine(error.Message[..Math.Min(error.Message.Length, 200)])}",
            });
        }
    }

    private static PdfText Read(ReadOnlyMemory<byte> pdf, PdfLimits limits)
    {
        using var document = PdfDocument.Open(pdf, new ParsingOptions { FilterProvider = limits, SkipMissingFonts = true });
        document.AddPageFactory<StringBuilder, TextPageFactory>();
        var text = new StringBuilder();
        for (var number = 1; number <= document.NumberOfPages; number++)
        {
            limits.StartPage(document.NumberOfPages);
            var page = document.GetPage<StringBuilder>(number).ToString().Trim();
            text.Append(page).Append(page.Length > 0 ? "\n\n" : "");
        }

        var title = OneLine(document.Information.Title ?? "");
        return new PdfText(title.Length > 0 ? title : null, text.ToString().Trim());
    }

    private static string OneLine(string text) => TextBuffer.OneLine(Encoding.UTF8.GetBytes(text), decode: false);
}
