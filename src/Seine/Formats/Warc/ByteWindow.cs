namespace Seine.Warc;

/// <summary>A stream read through a buffer that can be looked at before it is consumed, and that grows when it must.</summary>
internal sealed class ByteWindow(Stream source, int capacity = 64 * 1024)
{
    private byte[] buffer = GC.AllocateUninitializedArray<byte>(capacity);
    private int start;
    private int end;

    /// <summary>Where in the stream <see cref="Bytes"/> starts.</summary>
    public long Position { get; private set; } = source.CanSeek ? source.Position : 0;

    /// <summary>What is buffered and not yet consumed. It stays valid until the next read from the stream.</summary>
    public ReadOnlySpan<byte> Bytes => buffer.AsSpan(start..end);

    /// <summary>The same as <see cref="Bytes"/>, for a holder that cannot keep a span.</summary>
    public ReadOnlyMemory<byte> Memory => buffer.AsMemory(start..end);

    /// <summary>A stream of all that is not yet consumed.</summary>
    public Stream AsStream() => new Remainder(this);

    /// <summary>Reads from the stream once, and returns whether it had more.</summary>
    public bool Fill()
    {
        if (end == buffer.Length || start == end)
        {
            var target = Bytes.Length > buffer.Length / 2 ? GC.AllocateUninitializedArray<byte>(buffer.Length * 2) : buffer;
            Bytes.CopyTo(target);
            (buffer, start, end) = (target, 0, end - start);
        }

        var read = source.Read(buffer, end, buffer.Length - end);
        end += read;
        return read > 0;
    }

    /// <summary>At least this many bytes, unless the stream ends first.</summary>
    public ReadOnlySpan<byte> Peek(int count)
    {
        while (Bytes.Length < count && Fill())
        {
        }

        return Bytes;
    }

    /// <summary>Consumes buffered bytes.</summary>
    public void Advance(int count)
    {
        start += count;
        Position += count;
    }

    /// <summary>Consumes bytes into a destination, and returns how many. A long read goes round the buffer.</summary>
    public int Read(Span<byte> destination)
    {
        if (Bytes.IsEmpty && destination.Length >= 4096)
        {
            var read = source.Read(destination);
            Position += read;
            return read;
        }

        var count = Math.Min(Peek(1).Length, destination.Length);
        Bytes[..count].CopyTo(destination);
        Advance(count);
        return count;
    }

    /// <summary>The index of a marker, or -1 if none is found before the stream ends or the limit is passed.</summary>
    public int Find(byte marker, int from, int limit)
    {
        while (true)
        {
            if (Bytes[from..].IndexOf(marker) is >= 0 and var found)
            {
                return from + found <= limit ? from + found : -1;
            }

            from = Bytes.Length;
            if (from > limit || !Fill())
            {
                return -1;
            }
        }
    }

    /// <summary>Consumes all that stands before a marker, or everything, and returns whether it was found.</summary>
    public bool SkipTo(ReadOnlySpan<byte> marker)
    {
        while (Peek(marker.Length).Length >= marker.Length)
        {
            var found = Bytes.IndexOf(marker);
            Advance(found >= 0 ? found : Bytes.Length - marker.Length + 1);
            if (found >= 0)
            {
                return true;
            }
        }

        Advance(Bytes.Length);
        return false;
    }

    /// <summary>Consumes any run of the given bytes, and returns whether something follows it.</summary>
    public bool SkipAny(ReadOnlySpan<byte> skipped)
    {
        while (!Peek(1).IsEmpty)
        {
            var found = Bytes.IndexOfAnyExcept(skipped);
            Advance(found >= 0 ? found : Bytes.Length);
            if (found >= 0)
            {
                return true;
            }
        }

        return false;
    }

    private sealed class Remainder(ByteWindow window) : ForwardStream
    {
        public override int Read(Span<byte> buffer) => window.Read(buffer);
    }
}
