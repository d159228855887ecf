using System.Diagnostics;

namespace Seine.Storage;

/// <summary>
/// Buffers writes to a stream whose reader may stall. A write to a full pipe cannot be cancelled, so it is made on another
/// thread, and is abandoned if it stands still after cancellation. Disposing leaves the target alone.
/// </summary>
internal sealed class PipeOutput(Stream target, CancellationToken cancellation) : Stream
{
    private const int BufferSize = 1 << 16;
    private const int PollMilliseconds = 100;

    /// <summary>Long enough that a live reader gets the last words of an interrupted job.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(1);

    private byte[] chunk = new byte[BufferSize];
    private int used;
    private Task writing = Task.CompletedTask;
    private TimeSpan waited;
    private FileStream? spool;

    /// <summary>Asked once the reader has been slow. If it says yes, all that follows waits in a temporary file.</summary>
    public Func<bool>? MustNotWait { private get; init; }

    public override bool CanRead => false;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        while (!buffer.IsEmpty)
        {
            var taken = Math.Min(buffer.Length, BufferSize - used);
            buffer[..taken].CopyTo(chunk.AsSpan(used));
            buffer = buffer[taken..];
            if ((used += taken) == BufferSize)
            {
                Pass(flush: false);
            }
        }
    }

    public override void Flush() => Pass(flush: true);

    /// <summary>Waits until the target has everything.</summary>
    public void Complete()
    {
        Flush();
        Wait(null);
        spool?.Position = 0;
        while (spool?.Read(chunk) is > 0 and var length)
        {
            cancellation.ThrowIfCancellationRequested();
            Send(length, flush: true, null);
        }
    }

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        spool?.Dispose();
        base.Dispose(disposing);
    }

    /// <summary>Its name goes at once where the system allows that, so that not even a kill leaves it behind.</summary>
    private static FileStream OpenSpool()
    {
        var path = Path.GetTempFileName();
        var file = new FileStream(
            path, FileMode.Open, FileAccess.ReadWrite, FileShare.None, 0,
            OperatingSystem.IsWindows() ? FileOptions.DeleteOnClose : FileOptions.None);
        if (!OperatingSystem.IsWindows())
        {
            File.Delete(path);
        }

        return file;
    }

    private void Pass(bool flush)
    {
        var length = used;
        used = 0;
        if (spool is not null)
        {
            spool.Write(chunk, 0, length);
        }
        else if (!Send(length, flush, MustNotWait))
        {
            (spool, chunk) = (OpenSpool(), new byte[BufferSize]);
        }
    }

    /// <summary>Returns false if the write is still under way, and so still owns the buffer.</summary>
    private bool Send(int length, bool flush, Func<bool>? mustNotWait)
    {
        if (!writing.IsCompleted)
        {
            throw new OperationCanceledException(cancellation);
        }

        var bytes = chunk;
        writing = Task.Run(
            () =>
            {
                target.Write(bytes, 0, length);
                if (flush)
                {
                    target.Flush();
                }
            },
            CancellationToken.None);
        return Wait(mustNotWait);
    }

    private bool Wait(Func<bool>? mustNotWait)
    {
        var (started, before) = (Stopwatch.GetTimestamp(), waited);
        while (true)
        {
            if (waited > Patience && mustNotWait?.Invoke() == true)
            {
                return false;
            }

            var isDone = Task.WaitAny([writing], PollMilliseconds, CancellationToken.None) == 0;
            waited = before + Stopwatch.GetElapsedTime(started);
            if (isDone)
            {
                writing.GetAwaiter().GetResult();
                return true;
            }

            if (waited - before > Patience && cancellation.IsCancellationRequested)
            {
                chunk = new byte[BufferSize];
                throw new OperationCanceledException(cancellation);
            }
        }
    }
}
