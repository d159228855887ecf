using System.IO.Compression;
using System.Text;
using Seine.Parsing;

namespace Seine.Tests.Parsing;

public sealed class PdfTests
{
    private const string Hello = "BT /F 12 Tf 20 700 Td (Hello from a PDF) Tj ET";

    [Fact]
    public void A_PDF_yields_its_title_and_text()
    {
        var page = Parse(Pdf(Hello));

        Assert.Equal(("A title", "Hello from a PDF", null), (page.Title, page.Text, page.Refusal));
    }

    [Fact]
    public void A_PDF_without_text_is_named_as_empty() => Assert.StartsWith("empty PDF", Parse(Pdf("0 0 9 9 re f")).Refusal);

    [Fact]
    public void A_PDF_that_needs_a_password_is_named_as_encrypted()
    {
        var key = new string('A', 64);
        var pdf = Pdf(Hello, $"/ID [<01> <01>] /Encrypt << /Filter /Standard /V 1 /R 2 /P -1 /O <{key}> /U <{key}> >>");

        Assert.StartsWith("encrypted PDF", Parse(pdf).Refusal);
    }

    [Fact]
    public void A_damaged_PDF_is_named_as_unreadable() => Assert.StartsWith("unreadable PDF", Parse(Pdf(Hello)[..40]).Refusal);

    [Fact]
    public void A_stream_that_unpacks_past_the_limit_is_refused() =>
        Assert.Equal("more than 16,777,216 bytes in one PDF stream", Parse(Pdf(Hello + new string(' ', 17 << 20))).Refusal);

    [Fact]
    public void Deep_nesting_is_refused_and_does_not_overflow_the_stack() =>
        Assert.NotNull(Parse(Pdf(new string('[', 100_000), "/X " + new string('[', 100_000))).Refusal);

    [Fact]
    public void A_PDF_with_random_bytes_changed_yields_text_or_a_refusal()
    {
        var random = new Random(1);
        for (var i = 0; i < 200; i++)
        {
            var pdf = Pdf(Hello);
            pdf[random.Next(8, pdf.Length)] = (byte)random.Next(256);

            Assert.True(Parse(pdf) is { Text.Length: > 0 } or { Refusal: not null });
        }
    }

    private static ParsedPage Parse(byte[] pdf) => Pages.Parse(pdf, type: "application/pdf");

    private static byte[] Pdf(string content, string trailer = "")
    {
        using var packed = new MemoryStream();
        using (var packer = new ZLibStream(packed, CompressionLevel.Fastest))
        {
            packer.Write(Encoding.ASCII.GetBytes(content));
        }

        var stream = Encoding.Latin1.GetString(packed.ToArray());
        string[] objects =
        [
            "<< /Type /Catalog /Pages 2 0 R >>",
            "<< /Type /Pages /Kids [3 0 R] /Count 1 >>",
            "<< /Type /Page /Parent 2 0 R /MediaBox [0 0 600 800] /Contents 4 0 R /Resources << /Font << /F 5 0 R >> >> >>",
            $"<< /Length {stream.Length} /Filter /FlateDecode >>\nstream\n{stream}\nendstream",
            "<< /Type /Font /Subtype /Type1 /BaseFont /Helvetica >>",
            "<< /Title (A title) >>",
        ];
        var (file, table) = ("%PDF-1.4\n", "xref\n0 7\n0000000000 65535 f \n");
        foreach (var (i, body) in objects.Index())
        {
            table += $"{file.Length:D10} 00000 n \n";
            file += $"{i + 1} 0 obj\n{body}\nendobj\n";
        }

        return Encoding.Latin1.GetBytes(
            $"{file}{table}trailer\n<< /Size 7 /Root 1 0 R /Info 6 0 R {trailer} >>\nstartxref\n{file.Length}\n%%EOF");
    }
}
