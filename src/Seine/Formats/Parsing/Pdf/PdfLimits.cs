using System.IO.Compression;
using Seine.Parsing.Html;
using UglyToad.PdfPig.Filters;
using UglyToad.PdfPig.Tokens;

namespace Seine.Parsing.Pdf;

/// <summary>Bounds the work on one PDF. It stands in for PdfPig's filters, to refuse a bomb while it is packed.</summary>
internal sealed class PdfLimits : IFilterProvider
{
    private const int Pages = 5000;
    private const int Characters = 16_000_000;
    private const int Seconds = 60;
    private const int LargestStream = 16 * 1024 * 1024;

    // These cannot be measured without unpacking them, and LZW can grow more than a thousandfold.
    private const int LargestOldStyleStream = 128 * 1024;

    private readonly WorkBudget document = new("reading the PDF", mebibytes: int.MaxValue, Seconds);
    private WorkBudget page = NewPageBudget();
    private int characters;

    /// <summary>The first limit that was passed. PdfPig forgives some exceptions, so it is kept here.</summary>
    public InvalidDataException? Refusal { get; private set; }

    public void StartPage(int pages)
    {
        PageLimits.Check(pages, Pages, "pages in a PDF");
        Check();
        page = NewPageBudget();
    }

    public void CountCharacters(int count)
    {
        characters += count;
        if (characters > Characters || characters % 1024 == 0)
        {
            Check();
        }
    }

    public void Check() => Check(null, default);

    public IReadOnlyList<IFilter> GetFilters(DictionaryToken dictionary) =>
        Bound(DefaultFilterProvider.Instance.GetFilters(dictionary));

    public IReadOnlyList<IFilter> GetNamedFilters(IReadOnlyList<NameToken> names) =>
        Bound(DefaultFilterProvider.Instance.GetNamedFilters(names));

    public IReadOnlyList<IFilter> GetAllFilters() => Bound(DefaultFilterProvider.Instance.GetAllFilters());

    private static WorkBudget NewPageBudget() => new("reading one page of the PDF", mebibytes: 512, Seconds);

    /// <summary>Counts no further than the limit. As in PdfPig, the zlib header is passed over unread.</summary>
    private static long InflatedLength(ReadOnlyMemory<byte> input)
    {
        var packed = new MemoryStream(input[Math.Min(2, input.Length)..].ToArray());
        using var inflater = new DeflateStream(packed, CompressionMode.Decompress);
        Span<byte> scratch = stackalloc byte[16 * 1024];
        var length = 0L;
        try
        {
            while (length <= LargestStream && inflater.Read(scratch) is > 0 and var read)
            {
                length += read;
            }
        }
        catch (InvalidDataException)
        {
            // PdfPig keeps what comes before a fault, and that much has been counted.
        }

        return length;
    }

    private IFilter[] Bound(IReadOnlyList<IFilter> filters)
    {
        Check();
        return [.. filters.Select(filter => new Bounded(filter, this))];
    }

    private void Check(IFilter? filter, ReadOnlyMemory<byte> input)
    {
        try
        {
            document.Check();
            page.Check();
            PageLimits.Check(characters, Characters, "characters in a PDF");
            PageLimits.Check(filter is FlateFilter ? InflatedLength(input) : 0, LargestStream, "bytes in one PDF stream");
            var isOldStyle = filter is LzwFilter or RunLengthFilter;
            PageLimits.Check(isOldStyle ? input.Length : 0, LargestOldStyleStream, "bytes in one LZW or run-length PDF stream");
        }
        catch (InvalidDataException refusal)
        {
            Refusal ??= refusal;
            throw;
        }
    }

    private sealed class Bounded(IFilter filter, PdfLimits limits) : IFilter
    {
        public bool IsSupported => filter.IsSupported;

        public Memory<byte> Decode(
            Memory<byte> input, DictionaryToken streamDictionary, IFilterProvider filterProvider, int filterIndex)
        {
            limits.Check(filter, input);
            return filter.Decode(input, streamDictionary, filterProvider, filterIndex);
        }
    }
}
