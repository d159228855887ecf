using Seine.Units;

namespace Seine.Fetching;

/// <summary>Reads a body within its size limit, and holds it both as it was sent and decoded.</summary>
internal sealed class ResponseBody : IDisposable
{
    private const int MaxCodings = 3;

    private readonly List<BodyLayer> layers = new(2);

    public ReadOnlyMemory<byte> Payload => layers[0].Bytes;

    public ReadOnlyMemory<byte> Decoded => layers[^1].Bytes;

    public bool IsTruncated { get; private set; }

    /// <param name="mayTruncate">Whether a body past the limit is cut there, or refused.</param>
    /// <exception cref="FetchException">It is too large, cut off or wrongly encoded.</exception>
    public async ValueTask ReadAsync(
        Stream content, long? length, IReadOnlyList<string> contentEncoding, int limit, bool mayTruncate,
        CancellationToken cancellation)
    {
        var codings = CodingsOf(contentEncoding);

        // Coding makes bytes that do not compress slightly longer.
        var codedLimit = codings.Count == 0 ? limit : limit + (limit >> 6) + 1024;
        if (length > codedLimit && !mayTruncate)
        {
            throw TooLarge(limit);
        }

        // The spare byte is for the read that finds the end.
        layers.Add(new BodyLayer(content, (int)Math.Min(length ?? 30_000, codedLimit) + 1, codedLimit));
        try
        {
            for (var i = codings.Count - 1; i >= 0; i--)
            {
                await layers[^1].FillAsync(2, cancellation);
                if (!Decoded.IsEmpty)
                {
                    layers.Add(layers[^1].Decode(codings[i], i == 0 ? limit : codedLimit));
                }
            }

            // The layers above the last may have bytes left that follow the end of their coding.
            for (var i = layers.Count - 1; i >= 0 && !IsTruncated; i--)
            {
                await layers[i].FillAsync(int.MaxValue, cancellation);
                IsTruncated = layers[i].IsOverLimit;
            }
        }
        catch (Exception error) when (error is InvalidDataException or InvalidOperationException && layers.Count > 1)
        {
            throw new FetchException(FailureKind.Protocol, $"the body is not valid {string.Join(", ", codings)}");
        }
        finally
        {
            layers.ForEach(layer => layer.CloseSource());
        }

        if (IsTruncated ? !mayTruncate : layers.Exists(layer => layer.RanDry))
        {
            throw IsTruncated ? TooLarge(limit) : new FetchException(FetchFailure.Truncated);
        }
    }

    public void Dispose() => layers.ForEach(layer => layer.Dispose());

    /// <summary>Like browsers, passes over words that name no coding, such as <c>none</c> and <c>utf-8</c>.</summary>
    private static List<string> CodingsOf(IReadOnlyList<string> headers)
    {
        List<string> codings = [];
        foreach (var word in headers.SelectMany(header => header.ToLowerInvariant().Split(',', StringSplitOptions.TrimEntries)))
        {
            if (word is "zstd" or "compress" or "x-compress")
            {
                throw new FetchException(FailureKind.Protocol, $"the body is coded as {word}, which was not asked for");
            }

            if (word is "gzip" or "x-gzip" or "deflate" or "br")
            {
                codings.Add(word == "x-gzip" ? "gzip" : word);
            }
        }

        return codings.Count <= MaxCodings
            ? codings
            : throw new FetchException(FailureKind.Protocol, $"the body is coded more than {MaxCodings} times over");
    }

    private static FetchException TooLarge(int limit) =>
        new(FailureKind.TooLarge, $"the body is larger than {Sizes.Exact(limit)} (--max-size)");
}
