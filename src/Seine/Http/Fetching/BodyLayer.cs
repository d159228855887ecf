using System.IO.Compression;
using System.Runtime.CompilerServices;
using Seine.Warc;

namespace Seine.Fetching;

/// <summary>
/// A body in one state of coding. It keeps all that it reads from its source, up to a limit, and is in turn the stream that the
/// next decoder reads. So a body is decoded as it arrives, and a compression bomb is dropped after its first kilobytes.
/// </summary>
internal sealed class BodyLayer(Stream source, int expectedLength, int limit) : ForwardStream
{
    private readonly PooledBuffer kept = new(Math.Min(expectedLength, limit + 1));
    private int passedOn;
    private bool ended;
    private bool padded;

    public ReadOnlyMemory<byte> Bytes => kept.Written[..Math.Min(kept.Length, limit)];

    public bool IsOverLimit => kept.Length > limit;

    /// <summary>Whether a decoder wanted more than there was, which is the only sign that .NET gives of a cut stream.</summary>
    public bool RanDry { get; private set; }

    /// <summary>Reads until so many bytes are kept, the source ends or the limit is passed.</summary>
    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder))]
    public async ValueTask FillAsync(int length, CancellationToken cancellation)
    {
        while (kept.Length < length && !ended && !IsOverLimit)
        {
            var count = await source.ReadAsync(kept.Room(limit + 1 - kept.Length), cancellation);
            kept.Length += count;
            ended = count == 0;
        }
    }

    /// <summary>The layer under one content coding. The first two bytes must have been read.</summary>
    public BodyLayer Decode(string coding, int decodedLimit)
    {
        var start = Bytes.Span;
        var isZlib = start is [var method, var flags, ..] && (method & 0x8F) == 8 && ((method << 8) | flags) % 31 == 0;
        var isGzip = coding == "gzip" || (coding == "deflate" && start is [0x1F, 0x8B, ..]);

        // After a whole member the gzip decoder looks for another. One byte of padding tells it that there is none.
        padded = isGzip;
        Stream decoder = coding == "br" ? new BrotliStream(this, CompressionMode.Decompress, leaveOpen: true)
            : isGzip ? new GZipStream(this, CompressionMode.Decompress, leaveOpen: true)
            : isZlib ? new ZLibStream(this, CompressionMode.Decompress, leaveOpen: true)
            : new DeflateStream(this, CompressionMode.Decompress, leaveOpen: true);
        return new BodyLayer(decoder, 32 << 10, decodedLimit);
    }

    public override int Read(Span<byte> buffer) => throw new NotSupportedException();

    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
    {
        await FillAsync(passedOn + 1, cancellationToken);
        var count = Math.Min(buffer.Length, kept.Length - passedOn);
        kept.Written.Slice(passedOn, count).CopyTo(buffer);
        passedOn += count;
        if (count == 0 && padded && ended)
        {
            (buffer.Span[0], padded) = (0, false);
            return 1;
        }

        RanDry = count == 0;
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
