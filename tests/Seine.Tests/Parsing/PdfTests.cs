using System.Globalization;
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

    [Theory]
    [InlineData("[(Ker) 30 (ned) -300 (words)] TJ", "Kerned words")]
    [InlineData("(one ) Tj 0 -14 Td (two) Tj 0 -30 Td (three) Tj", "one\ntwo\n\nthree")]
    [InlineData("0 1 -1 0 50 50 Tm [(on) -300 (end)] TJ", "on end")]
    public void Spaces_and_line_ends_are_judged_from_the_gaps(string shown, string text) =>
        Assert.Equal(text, Parse(Pdf($"BT /F 12 Tf 20 700 Td {shown} ET")).Text);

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
    public void Text_in_a_form_is_read_and_forms_that_draw_each_other_are_refused()
    {
        static string Form(string content) =>
            $"<< /Subtype /Form /BBox [0 0 9 9] /Group << /S /Transparency /CS /DeviceRGB >> /Length {content.Length} >>\n"
            + $"stream\n{content}\nendstream";

        const string Forms = "/XObject << /X 7 0 R /Y 8 0 R >>";

        Assert.Equal("Hello from a PDF", Parse(Pdf("/X Do", resources: Forms, more: [Form("/Y Do"), Form(Hello)])).Text);
        Assert.Contains("nested forms", Parse(Pdf("/X Do", resources: Forms, more: [Form("/Y Do"), Form("/X Do")])).Refusal);
    }

    [Fact]
    public void A_colour_defined_by_itself_does_not_stop_the_text()
    {
        var pdf = Pdf(
            $"/C cs 1 sc {Hello}",
            resources: "/ColorSpace << /C [/Separation /A /DeviceGray 7 0 R] >>",
            more: "<< /FunctionType 3 /Domain [0 1] /Functions [7 0 R] /Bounds [] /Encode [0 1] >>");

        Assert.Equal("Hello from a PDF", Parse(pdf).Text);
    }

    [Fact]
    public void A_very_deep_tree_of_pages_is_read()
    {
        var chain = Enumerable.Range(8, 40_000).Append(3).Select(kid => $"<< /Type /Pages /Kids [{kid} 0 R] /Count 1 >>");

        Assert.Equal("Hello from a PDF", Parse(Pdf(Hello, kid: 7, more: [.. chain])).Text);
    }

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

    private static byte[] Pdf(string content, string trailer = "", string resources = "", int kid = 3, params string[] more)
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
            $"<< /Type /Pages /Kids [{kid} 0 R] /Count 1 >>",
            "<< /Type /Page /Parent 2 0 R /MediaBox [0 0 600 800] /Contents 4 0 R "
                + $"/Resources << /Font << /F 5 0 R >> {resources} >> >>",
            $"<< /Length {stream.Length} /Filter /FlateDecode >>\nstream\n{stream}\nendstream",
            "<< /Type /Font /Subtype /Type1 /BaseFont /Helvetica >>",
            "<< /Title (A title) >>",
            .. more,
        ];
        var (file, table) = (new StringBuilder("%PDF-1.4\n"), new StringBuilder("0000000000 65535 f \n"));
        foreach (var (i, body) in objects.Index())
        {
            table.Append(CultureInfo.InvariantCulture, $"{file.Length:D10} 00000 n \n");
            file.Append(CultureInfo.InvariantCulture, $"{i + 1} 0 obj\n{body}\nendobj\n");
        }

        var size = objects.Length + 1;
        return Encoding.Latin1.GetBytes($"{file}xref\n0 {size}\n{table}"
            + $"trailer\n<< /Size {size} /Root 1 0 R /Info 6 0 R {trailer} >>\nstartxref\n{file.Length}\n%%EOF");
    }
}
