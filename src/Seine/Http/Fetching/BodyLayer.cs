using System.Runtime.CompilerServices;
using Seine.Warc;

namespace Seine.Fetching;

/// <summary>
/// A body in one state of coding. It keeps all that it reads from its source, up to a limit, and is in turn the stream that the
/// next decoder reads. So a body is decoded as it arrives, and a compression bomb is dropped after its first kilobytes.
/// </summary>
/// <param name="timer">Given to the layer that reads from the network.</param>
internal sealed class BodyLayer(Stream source, int expectedLength, int limit, RequestTimer? timer = null) : ForwardStream
{
    private readonly PooledBuffer kept = new(Math.Min(expectedLength, limit + 1));
    private int passedOn;
    private bool ended;
    private string? format;
    private bool padded;

    public ReadOnlyMemory<byte> Bytes => kept.Written[..Math.Min(kept.Length, limit)];

    public bool IsOverLimit => kept.Length > limit;

    /// <summary>Whether a decoder wanted more than there was, which is the only sign that .NET gives of a cut stream.</summary>
    public bool RanDry { get; private set; }

    /// <summary>Whether the connection broke or fell silent before the body's end.</summary>
    public bool IsCut { get; private set; }

    /// <summary>Reads until so many bytes are kept, the source ends or the limit is passed.</summary>
    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder))]
    public async ValueTask FillAsync(int length)
    {
        try
        {
            while (kept.Length < length && !ended && !IsOverLimit)
            {
                var count = await source.ReadAsync(kept.Room(limit + 1 - kept.Length), timer?.Token ?? default);
                timer?.Heard();
                kept.Length += count;
                ended = count == 0;
            }
        }
        catch (Exception error) when (timer is not null && (timer.Token.IsCancellationRequested
            ? timer.Verdict?.Kind == FailureKind.Timeout
            : error is IOException))
        {
            (ended, IsCut) = (true, true);
        }
    }

    /// <summary>The layer under one content coding. The first two bytes must have been read.</summary>
    public BodyLayer Decode(string coding, int decodedLimit)
    {
        format = ContentCoding.FormatOf(coding, Bytes.Span);

        // After a whole member the gzip decoder looks for another. One byte of padding tells it that there is none.
        padded = format == "gzip";
        var decoder = ContentCoding.Decoder(format, this)
            ?? throw new FetchException(FailureKind.Protocol, $"the body is coded as {coding}, which was not asked for");
        return new BodyLayer(decoder, 32 << 10, decodedLimit);
    }

    public override int Read(Span<byte> buffer) => throw new NotSupportedException();

    public override Task<int> ReadAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken) =>
        ReadAsync(buffer.AsMemory(offset, count), cancellationToken).AsTask();

    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
    {
        await FillAsync(passedOn + 1);
        var count = Math.Min(buffer.Length, kept.Length - passedOn);
        kept.Written.Slice(passedOn, count).CopyTo(buffer);
        passedOn += count;
        if (count == 0 && padded && ended)
        {
            (buffer.Span[0], padded) = (0, false);
            return 1;
        }

        // The zstd decoder always looks for another frame, and throws at a cut.
        RanDry = count == 0 && format != "zstd";
        return count;
    }

    /// <summary>Lets go of the source, and keeps the bytes.</summary>
    public void CloseSource() => source.Dispose();

    protected override void Dispose(bool disposing)
    {
        kept.Dispose();
        base.Dispose(disposing);
    }
}
