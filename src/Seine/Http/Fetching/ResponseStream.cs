using System.Buffers;
using System.Runtime.CompilerServices;
using Seine.Warc;

namespace Seine.Fetching;

/// <summary>
/// One response as it comes off a connection (RFC 9112): first its head, and then, as a stream, its body less any chunking.
/// Disposing it leaves the connection open.
/// </summary>
internal sealed class ResponseStream(Stream wire, RequestTimer timer) : ForwardStream
{
    /// <summary>The limit on a response's headers, the same as Chromium's. Interim heads and trailers count too.</summary>
    public const int MaxHeadKibibytes = 256;

    private const int BufferSize = 16 << 10;
    private const long UntilClosed = long.MaxValue;

    // The shared pool keeps too few for the hundreds of responses that may be awaited at once.
    private static readonly ArrayPool<byte> Buffers = ArrayPool<byte>.Create(BufferSize, maxArraysPerBucket: 1_024);

    private byte[] received = Buffers.Rent(BufferSize);
    private int start;
    private int end;
    private int headRoom = MaxHeadKibibytes << 10;
    private Framing framing;

    /// <summary>What is left of the body, or of its present chunk.</summary>
    private long left;
    private Line awaited;

    /// <summary>The lines of a chunked body.</summary>
    private enum Line
    {
        None,
        ChunkSize,
        ChunkEnd,
        Trailer,
    }

    public static FetchFailure HeadTooLarge { get; } =
        new(FailureKind.TooLarge, $"the response's headers are larger than {MaxHeadKibibytes} KiB");

    public bool HasBegun { get; private set; }

    public int Status => framing.Status;

    /// <summary>The body's length, if the head gives it.</summary>
    public long? BodyLength => framing.Length;

    /// <summary>It was read to its end, nothing came after it, and the server will take another request.</summary>
    public bool LeavesConnectionUsable => framing.KeepsAlive && left == 0 && awaited == Line.None && start == end;

    private ReadOnlySpan<byte> Unread => received.AsSpan(start..end);

    /// <summary>The final head, exactly as it crossed the wire. Interim 1xx heads are dropped.</summary>
    public async ValueTask<MessageHead> ReadHeadAsync()
    {
        for (var searched = 0; ;)
        {
            if (TakeHead(ref searched) is { } head)
            {
                framing = Framing.Of(head);
                if (Status is >= 200 or 101)
                {
                    (awaited, left) = framing.IsChunked ? (Line.ChunkSize, 0) : (Line.None, framing.Length ?? UntilClosed);
                    return head;
                }
            }
            else if (!Note(await wire.ReadAsync(Room(), timer.Token)))
            {
                throw new EndOfStreamException();
            }
        }
    }

    /// <summary>Reads past a short body, and returns whether another request may follow.</summary>
    public async ValueTask<bool> SkipBodyAsync()
    {
        var scrap = new byte[64 << 10];
        return framing.KeepsAlive && await ReadAtLeastAsync(scrap, scrap.Length, false, timer.Token) < scrap.Length
            && LeavesConnectionUsable;
    }

    public override int Read(Span<byte> buffer) => throw new NotSupportedException();

    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
    {
        while (left == 0 && awaited != Line.None)
        {
            if (!TakeChunkLine() && !Note(await wire.ReadAsync(Room(), cancellationToken)))
            {
                // Once the last chunk has come, the body is whole even if the trailers are not.
                awaited = awaited == Line.Trailer ? Line.None : throw new EndOfStreamException();
                framing = framing with { KeepsAlive = false };
            }
        }

        buffer = buffer[..(int)Math.Min(buffer.Length, left)];
        var count = Math.Min(buffer.Length, end - start);
        Unread[..count].CopyTo(buffer.Span);
        start += count;
        if (count == 0 && !buffer.IsEmpty)
        {
            count = await wire.ReadAsync(buffer, cancellationToken);
            left = count > 0 ? left
                : left == UntilClosed && wire is not TlsStream { WasCut: true } ? 0
                : throw new EndOfStreamException();
        }

        left -= left == UntilClosed ? 0 : count;
        return count;
    }

    protected override void Dispose(bool disposing)
    {
        if (Interlocked.Exchange(ref received, []) is { Length: > 0 } rented)
        {
            Buffers.Return(rented);
        }

        base.Dispose(disposing);
    }

    /// <param name="searched">How much is known to hold no empty line, so that a dripping head is searched once.</param>
    private MessageHead? TakeHead(ref int searched)
    {
        // Some servers end a body with a line break that its length does not count.
        Pass(Unread.Length - Unread.TrimStart("\r\n"u8).Length);
        if (!Framing.MayStart(Unread))
        {
            throw new FetchException(FetchFailure.NotHttp);
        }

        while (Unread[searched..].IndexOf((byte)'\n') is >= 0 and var length)
        {
            var line = Unread.Slice(searched, length);
            searched += length + 1;
            if (line is [] or [(byte)'\r'])
            {
                var head = new MessageHead(Unread[..searched].ToArray());
                Pass(searched);
                searched = 0;
                return head;
            }
        }

        return null;
    }

    /// <summary>Takes the line that ends a chunk, starts one or is a trailer. False if it has not come in full.</summary>
    private bool TakeChunkLine()
    {
        if (Unread.IndexOf((byte)'\n') is not (>= 0 and var length))
        {
            return false;
        }

        var line = Unread[..length].TrimEnd((byte)'\r');
        if (awaited == Line.Trailer)
        {
            awaited = line.IsEmpty ? Line.None : Line.Trailer;
            Pass(length + 1);
            return true;
        }

        left = awaited == Line.ChunkSize ? Framing.ChunkSize(line)
            : line.IsEmpty ? 0
            : throw new FetchException(FetchFailure.NotHttp);
        awaited = awaited == Line.ChunkEnd ? Line.ChunkSize : left > 0 ? Line.ChunkEnd : Line.Trailer;
        start += length + 1;
        return true;
    }

    /// <summary>Moves past bytes that count towards the limit on headers.</summary>
    private void Pass(int count)
    {
        start += count;
        RequireHeadRoom(count);
        headRoom -= count;
    }

    private void RequireHeadRoom(int count)
    {
        if (count > headRoom)
        {
            throw new FetchException(HeadTooLarge);
        }
    }

    /// <summary>Room for more, after an unfinished head or line.</summary>
    private Memory<byte> Room()
    {
        RequireHeadRoom(Unread.Length);
        var roomier = Unread.Length < received.Length ? received : Buffers.Rent(4 * received.Length);
        Unread.CopyTo(roomier);
        if (roomier != received)
        {
            Buffers.Return(received);
        }

        (received, start, end) = (roomier, 0, end - start);
        return received.AsMemory(end);
    }

    /// <summary>Takes in what was read into <see cref="Room"/>. False at the end of the connection.</summary>
    private bool Note(int count)
    {
        timer.Heard();
        end += count;
        HasBegun |= count > 0;
        return count > 0;
    }
}
