using System.Diagnostics.CodeAnalysis;
using System.Text;
using UglyToad.PdfPig;
using UglyToad.PdfPig.Content;
using UglyToad.PdfPig.Core;
using UglyToad.PdfPig.Filters;
using UglyToad.PdfPig.Geometry;
using UglyToad.PdfPig.Graphics.Colors;
using UglyToad.PdfPig.Graphics.Operations;
using UglyToad.PdfPig.Logging;
using UglyToad.PdfPig.Outline.Destinations;
using UglyToad.PdfPig.Parser;
using UglyToad.PdfPig.PdfFonts;
using UglyToad.PdfPig.Tokenization.Scanner;
using UglyToad.PdfPig.Tokens;

namespace Seine.Parsing.Pdf;

/// <summary>
/// Makes of a PDF's page its text alone. PdfPig's own pages keep hundreds of bytes for each letter and path, and a colour
/// that is defined by itself overflows its stack, so it is shown no colour and no drawing.
/// </summary>
internal sealed class TextPageFactory(
    IPdfTokenScanner scanner, IResourceStore resources, ILookupFilterProvider filters, IPageContentParser parser,
    ParsingOptions options)
    : BasePageFactory<StringBuilder>(scanner, new TextResources(resources), filters, new TextOperations(parser), options)
{
    protected override StringBuilder ProcessPage(
        int pageNumber, DictionaryToken dictionary, NamedDestinations namedDestinations, MediaBox mediaBox, CropBox cropBox,
        UserSpaceUnit userSpaceUnit, PageRotationDegrees rotation, TransformationMatrix initialMatrix,
        IReadOnlyList<IGraphicsStateOperation> operations) =>
        new GlyphReader(
            pageNumber, ResourceStore, PdfScanner, PageContentParser, FilterProvider, cropBox, userSpaceUnit, rotation,
            initialMatrix, ParsingOptions).Process(pageNumber, operations);

    private sealed class TextOperations(IPageContentParser parser) : IPageContentParser
    {
        public IReadOnlyList<IGraphicsStateOperation> Parse(int pageNumber, IInputBytes inputBytes, ILog log) =>
        [
            .. parser.Parse(pageNumber, inputBytes, log)
                .Where(operation => operation.Operator is ['T', _] or "BT" or "ET" or "'" or "\"" or "q" or "Q" or "cm" or "Do"),
        ];
    }

    private sealed class TextResources(IResourceStore store) : IResourceStore
    {
        public void LoadResourceDictionary(DictionaryToken resourceDictionary) =>
            store.LoadResourceDictionary(
                DictionaryToken.With(resourceDictionary.Data.Where(entry => entry.Key is "Font" or "XObject").ToDictionary()));

        public void UnloadResourceDictionary() => store.UnloadResourceDictionary();

        public IFont? GetFont(NameToken name) => store.GetFont(name);

        public IFont GetFontDirectly(IndirectReferenceToken fontReferenceToken) => store.GetFontDirectly(fontReferenceToken);

        public bool TryGetXObject(NameToken name, [NotNullWhen(true)] out StreamToken? stream) =>
            store.TryGetXObject(name, out stream);

        public bool TryGetXObjectReference(NameToken name, out IndirectReference reference) =>
            store.TryGetXObjectReference(name, out reference);

        public bool TryGetNamedColorSpace(NameToken name, out ResourceColorSpace namedColorSpace) =>
            store.TryGetNamedColorSpace(name, out namedColorSpace);

        public ColorSpaceDetails GetColorSpaceDetails(NameToken? name, DictionaryToken? dictionary) =>
            DeviceGrayColorSpaceDetails.Instance;

        public ColorSpaceDetails GetDeviceColorSpaceDetails(ColorSpace deviceColorSpace) => DeviceGrayColorSpaceDetails.Instance;

        public IReadOnlyDictionary<NameToken, PatternColor> GetPatterns() => store.GetPatterns();

        public DictionaryToken GetExtendedGraphicsStateDictionary(NameToken name) => throw new NotSupportedException();

        public DictionaryToken GetMarkedContentPropertiesDictionary(NameToken name) => throw new NotSupportedException();

        public Shading GetShading(NameToken name) => throw new NotSupportedException();
    }
}
