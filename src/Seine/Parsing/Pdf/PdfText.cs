using System.Text;
using Seine.Parsing.Html;
using UglyToad.PdfPig;
using UglyToad.PdfPig.DocumentLayoutAnalysis.TextExtractor;
using UglyToad.PdfPig.Exceptions;

namespace Seine.Parsing.Pdf;

/// <summary>The title and text of a PDF.</summary>
internal sealed record PdfText(string? Title, string Text)
{
    private const int Pages = 5000;

    /// <exception cref="InvalidDataException">It yields no text. The message says why.</exception>
    public static PdfText Read(ReadOnlyMemory<byte> pdf)
    {
        var budget = new WorkBudget("reading the PDF", mebibytes: int.MaxValue, seconds: 30);
        var filters = new BoundedFilters(budget);
        PdfText? found = null;
        string? fault = null;
        try
        {
            found = Read(pdf, filters, budget);
        }
        catch (Exception error)
        {
            // PdfPig reports a damaged file with exceptions of many types.
            fault = error switch
            {
                PdfDocumentEncryptedException => "encrypted PDF: it needs a password",
                InvalidDataException => error.Message,
                _ => $"unreadable PDF: {OneLine(error.Message[..Math.Min(error.Message.Length, 200)])}",
            };
        }

        return filters.Refusal is null && found is { Text.Length: > 0 }
            ? found
            : throw filters.Refusal ?? new InvalidDataException(fault ?? "empty PDF: it has no text, and may be a scan");
    }

    private static PdfText Read(ReadOnlyMemory<byte> pdf, BoundedFilters filters, WorkBudget budget)
    {
        using var document = PdfDocument.Open(pdf, new ParsingOptions { FilterProvider = filters, SkipMissingFonts = true });
        PageLimits.Check(document.NumberOfPages, Pages, "pages in a PDF");
        var text = new StringBuilder();
        foreach (var page in document.GetPages())
        {
            budget.Check();
            text.Append(ContentOrderTextExtractor.GetText(page, addDoubleNewline: true).Trim()).Append("\n\n");
            PageLimits.Check(text.Length, PageLimits.Characters, "characters in a PDF");
        }

        var title = OneLine(document.Information.Title ?? "");
        return new PdfText(title.Length > 0 ? title : null, text.Replace("\0", "").ToString().ReplaceLineEndings("\n").Trim());
    }

    private static string OneLine(string text) => TextBuffer.OneLine(Encoding.UTF8.GetBytes(text), decode: false);
}
