using System.IO.Compression;
using Seine.Parsing.Html;
using UglyToad.PdfPig.Filters;
using UglyToad.PdfPig.Tokens;

namespace Seine.Parsing.Pdf;

/// <summary>PdfPig's filters, made to refuse a compression bomb before they unpack it.</summary>
internal sealed class BoundedFilters(WorkBudget budget) : IFilterProvider
{
    private const int LargestStream = 16 * 1024 * 1024;

    // These cannot be measured without unpacking them, and LZW can grow more than a thousandfold.
    private const int LargestOldStyleStream = 128 * 1024;

    /// <summary>The first limit that was passed. PdfPig forgives some exceptions, so it is kept here.</summary>
    public InvalidDataException? Refusal { get; private set; }

    public IReadOnlyList<IFilter> GetFilters(DictionaryToken dictionary) => Bound(DefaultFilterProvider.Instance.GetFilters(dictionary));

    public IReadOnlyList<IFilter> GetNamedFilters(IReadOnlyList<NameToken> names) =>
        Bound(DefaultFilterProvider.Instance.GetNamedFilters(names));

    public IReadOnlyList<IFilter> GetAllFilters() => Bound(DefaultFilterProvider.Instance.GetAllFilters());

    /// <summary>Counts no further than the limit. As in PdfPig, the zlib header is passed over unread.</summary>
    private static long InflatedLength(ReadOnlyMemory<byte> input)
    {
        using var inflater = new DeflateStream(new MemoryStream(input[Math.Min(2, input.Length)..].ToArray()), CompressionMode.Decompress);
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
        Check(null, default);
        return [.. filters.Select(filter => new Bounded(filter, this))];
    }

    private void Check(IFilter? filter, ReadOnlyMemory<byte> input)
    {
        try
        {
            budget.Check();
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

    private sealed class Bounded(IFilter filter, BoundedFilters limits) : IFilter
    {
        public bool IsSupported => filter.IsSupported;

        public Memory<byte> Decode(Memory<byte> input, DictionaryToken streamDictionary, IFilterProvider filterProvider, int filterIndex)
        {
            limits.Check(filter, input);
            return filter.Decode(input, streamDictionary, filterProvider, filterIndex);
        }
    }
}
