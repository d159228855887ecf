using Seine.Units;
using Seine.Warc;

namespace Seine.Fetching;

/// <summary>Why a body may lack its end.</summary>
/// <param name="Cause">The value of <c>WARC-Truncated</c>.</param>
/// <param name="Detail">For the user.</param>
/// <param name="Failure">What the request comes to if part of a body will not do.</param>
internal sealed record Shortfall(string Cause, string Detail, FetchFailure Failure);

/// <summary>Reads a body within its size limit, and holds it both as it was sent and decoded.</summary>
internal sealed class ResponseBody : IDisposable
{
    private readonly List<BodyLayer> layers = new(2);
    private ReadOnlyMemory<byte>? salvaged;

    public ReadOnlyMemory<byte> Payload => layers[0].Bytes;

    public ReadOnlyMemory<byte> Decoded => salvaged ?? layers[^1].Bytes;

    /// <summary>Whether it was cut at the limit.</summary>
    public bool IsTruncated { get; private set; }

    /// <summary>Whether less came than the head announced, though the content may be whole.</summary>
    public bool EndedEarly { get; private set; }

    public Shortfall? Shortfall { get; private set; }

    /// <param name="mayTruncate">Whether a body past the limit is cut there, or refused.</param>
    /// <exception cref="FetchException">It is too large, or in a coding that cannot be read.</exception>
    public async ValueTask ReadAsync(
        Stream content, long? length, IReadOnlyList<string> contentEncoding, int limit, bool mayTruncate, RequestTimer timer)
    {
        var codings = ContentCoding.Parse(contentEncoding);
        if (codings.Count > Inflation.MaxLayers)
        {
            throw new FetchException(FailureKind.Protocol, $"the body is coded more than {Inflation.MaxLayers} times over");
        }

        // Coding makes bytes that do not compress slightly longer.
        var codedLimit = codings.Count == 0 ? limit : limit + (limit >> 6) + 1024;
        if (length > codedLimit && !mayTruncate)
        {
            throw TooLarge(limit);
        }

        // The spare byte is for the read that finds the end.
        layers.Add(new BodyLayer(content, (int)Math.Min(length ?? 30_000, codedLimit) + 1, codedLimit, timer));
        var isDamaged = false;
        try
        {
            for (var i = codings.Count - 1; i >= 0; i--)
            {
                await layers[^1].FillAsync(2);
                if (!Decoded.IsEmpty)
                {
                    layers.Add(layers[^1].Decode(codings[i], i == 0 ? limit : codedLimit));
                }
            }

            // The layers above the last may have bytes left that follow the end of their coding.
            for (var i = layers.Count - 1; i >= 0 && !IsTruncated; i--)
            {
                await layers[i].FillAsync(int.MaxValue);
                IsTruncated = layers[i].IsOverLimit;
            }
        }
        catch (Exception error) when (
            layers.Count > 1 && ContentCoding.IsDamage(error) && (layers[0].IsCut || !timer.Token.IsCancellationRequested))
        {
            await layers[0].FillAsync(int.MaxValue);
            (isDamaged, IsTruncated) = (true, layers[0].IsOverLimit);
        }
        finally
        {
            layers.ForEach(layer => layer.CloseSource());
        }

        // .NET's client does not hold a stream of HTTP/2 to its Content-Length.
        EndedEarly = layers[0].IsCut || (!IsTruncated && Payload.Length < length);
        if (isDamaged || (!IsTruncated && layers.Exists(layer => layer.RanDry)))
        {
            Salvage(codings, limit, codedLimit, timer, isDamaged);
        }
        else if (EndedEarly && layers.Count == 1)
        {
            Shortfall = Cut(length, timer);
        }

        if (IsTruncated && !mayTruncate)
        {
            throw TooLarge(limit);
        }
    }

    public void Dispose() => layers.ForEach(layer => layer.Dispose());

    private static FetchException TooLarge(int limit) =>
        new(FailureKind.TooLarge, $"the body is larger than {Sizes.Exact(limit)} (--max-size)");

    /// <summary>Decodes as the archive's reader will, which is slower, but tells a missing checksum from missing text.</summary>
    private void Salvage(List<string> codings, int limit, int codedLimit, RequestTimer timer, bool isDamaged)
    {
        var body = new Inflation(Payload, InflationEnd.Complete);
        for (var i = codings.Count - 1; i >= 0; i--)
        {
            var inner = body.Undo(codings[i], i == 0 ? limit : codedLimit);
            body = inner == body ? new(default, InflationEnd.Damaged) : inner;
        }

        salvaged = body.Bytes;
        IsTruncated |= body.End == InflationEnd.PastLimit;
        var names = string.Join(", ", codings);
        Shortfall = body.End != InflationEnd.Damaged || (IsTruncated && !Decoded.IsEmpty) ? null
            : EndedEarly ? Cut(length: null, timer)
            : !isDamaged ? new("unspecified", $"its {names} data stops before its end", FetchFailure.Truncated)
            : new("unspecified", $"its {names} data is damaged or stops before its end", Decoded.IsEmpty
                ? new(FailureKind.Protocol, $"the body is not valid {names}")
                : new(FailureKind.Truncated, $"the body's {names} data is damaged or stops before its end"));
    }

    private Shortfall Cut(long? length, RequestTimer timer)
    {
        var arrived = length is null ? $"{Payload.Length} bytes" : $"{Payload.Length} of the {length} bytes announced";
        return timer.Verdict is { } silence
            ? new("time", $"the server fell silent after {arrived}", silence)
            : new("disconnect", $"the connection was cut after {arrived}", FetchFailure.Truncated);
    }
}
