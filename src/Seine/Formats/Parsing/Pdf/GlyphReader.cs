using System.Text;
using Seine.Parsing.Html;
using UglyToad.PdfPig;
using UglyToad.PdfPig.Content;
using UglyToad.PdfPig.Core;
using UglyToad.PdfPig.Filters;
using UglyToad.PdfPig.Geometry;
using UglyToad.PdfPig.Graphics;
using UglyToad.PdfPig.Graphics.Operations;
using UglyToad.PdfPig.Parser;
using UglyToad.PdfPig.PdfFonts;
using UglyToad.PdfPig.Tokenization.Scanner;
using UglyToad.PdfPig.Tokens;

namespace Seine.Parsing.Pdf;

/// <summary>Writes a page's glyphs in the order drawn, with spaces and line ends judged from the gaps between them.</summary>
internal sealed class GlyphReader(
    int page, IResourceStore resources, IPdfTokenScanner scanner, IPageContentParser parser, ILookupFilterProvider filters,
    CropBox cropBox, UserSpaceUnit unit, PageRotationDegrees rotation, TransformationMatrix matrix, ParsingOptions options)
    : BaseStreamProcessor<StringBuilder>(page, resources, scanner, parser, filters, cropBox, unit, rotation, matrix, options)
{
    private const int DeepestForm = 32;

    // Distances, as shares of the font's size.
    private const double WordGap = 0.15;
    private const double LineGap = 0.6;
    private const double ParagraphGap = 1.7;

    private readonly StringBuilder text = new();
    private PdfPoint previousEnd;
    private int formDepth;

    private PdfLimits Limits => (PdfLimits)ParsingOptions.FilterProvider!;

    public override StringBuilder Process(int pageNumberCurrent, IReadOnlyList<IGraphicsStateOperation> operations)
    {
        CloneAllStates();
        ProcessOperations(operations ?? []);
        return text;
    }

    public override void PushState()
    {
        Limits.Check();
        base.PushState();
    }

    public override void RenderGlyph(
        IFont font, CurrentGraphicsState currentState, double fontSize, double pointSize, int code, string unicode,
        long currentOffset, in TransformationMatrix renderingMatrix, in TransformationMatrix textMatrix,
        in TransformationMatrix transformationMatrix, CharacterBoundingBox characterBoundingBox)
    {
        Limits.CountCharacters(unicode?.Length ?? 0);
        var toPage = renderingMatrix.Multiply(textMatrix).Multiply(transformationMatrix);
        var start = toPage.Transform(new PdfPoint(0, 0));

        // The step from the last glyph is measured in this glyph's own space, so turned text reads like any other.
        var step = toPage.Inverse().Transform(previousEnd);
        var (along, across) = font.IsVertical ? (Math.Abs(step.Y) - 1, Math.Abs(step.X)) : (-step.X, Math.Abs(step.Y));
        Separate(across > ParagraphGap ? "\n\n" : across > LineGap ? "\n" : along is > WordGap or < -2 ? " " : "");
        previousEnd = font.IsVertical ? start : toPage.Transform(new PdfPoint(characterBoundingBox.Width, 0));
        foreach (var next in unicode ?? "")
        {
            Append(next);
        }
    }

    /// <summary>PdfPig would overflow the stack on two forms that draw each other.</summary>
    protected override void ProcessFormXObject(StreamToken formStream, NameToken xObjectName)
    {
        PageLimits.Check(++formDepth, DeepestForm, "levels of nested forms in a PDF");
        base.ProcessFormXObject(formStream, xObjectName);
        formDepth--;
    }

    // Nothing that is drawn bears on the text.
    public override void BeginSubpath() { }
    public override PdfPoint? CloseSubpath() => null;
    public override void StrokePath(bool close) { }
    public override void FillPath(FillingRule fillingRule, bool close) { }
    public override void FillStrokePath(FillingRule fillingRule, bool close) { }
    public override void MoveTo(double x, double y) { }
    public override void BezierCurveTo(double x2, double y2, double x3, double y3) { }
    public override void BezierCurveTo(double x1, double y1, double x2, double y2, double x3, double y3) { }
    public override void LineTo(double x, double y) { }
    public override void Rectangle(double x, double y, double width, double height) { }
    public override void EndPath() { }
    public override void ClosePath() { }
    public override void ModifyClippingIntersect(FillingRule clippingRule) { }
    public override void BeginMarkedContent(NameToken name, NameToken? propertyDictionaryName, DictionaryToken? properties) { }
    public override void EndMarkedContent() { }
    public override void PaintShading(NameToken shadingName) { }
    protected override void RenderXObjectImage(XObjectContentRecord xObjectContentRecord) { }
    protected override void RenderInlineImage(InlineImage inlineImage) { }
    protected override void ClipToRectangle(PdfRectangle rectangle, FillingRule clippingRule) { }

    private void Append(char next)
    {
        if (char.IsWhiteSpace(next))
        {
            Separate(" ");
        }
        else if (next is >= '\uFB00' and <= '\uFB06')
        {
            // A ligature such as "fi" becomes its letters.
            text.Append($"{next}".Normalize(NormalizationForm.FormKC));
        }
        else if (!char.IsControl(next))
        {
            text.Append(next);
        }
    }

    private void Separate(string gap)
    {
        if (gap.Length > 0 && text.Length > 0 && text[^1] != '\n')
        {
            text.Length -= text[^1] == ' ' ? 1 : 0;
            text.Append(gap);
        }
    }
}
