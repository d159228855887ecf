using System.Buffers;
using System.Collections;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace Seine.Similarity.Text;

/// <summary>
/// A list of texts that moves to a temporary file once it outgrows a few megabytes. The file has no name, so not even a kill
/// leaves it behind. Many threads may read, once the adding is over.
/// </summary>
internal sealed class TextSpool : IReadOnlyList<string>, IDisposable
{
    private const int MemoryBytes = 4 << 20;

    private readonly List<long> ends = [0];
    private readonly ArrayBufferWriter<byte> tail = new();
    private SafeFileHandle? file;
    private long written;

    public int Count => ends.Count - 1;

    public string this[int index]
    {
        get
        {
            var (start, length) = (ends[index], (int)(ends[index + 1] - ends[index]));
            if (start >= written)
            {
                return Encoding.UTF8.GetString(tail.WrittenSpan.Slice((int)(start - written), length));
            }

            var bytes = ArrayPool<byte>.Shared.Rent(length);
            for (var done = 0; done < length;)
            {
                var read = RandomAccess.Read(file!, bytes.AsSpan(done..length), start + done);
                done += read > 0 ? read : throw new EndOfStreamException("The temporary file of texts was cut short.");
            }

            var text = Encoding.UTF8.GetString(bytes, 0, length);
            ArrayPool<byte>.Shared.Return(bytes);
            return text;
        }
    }

    public void Add(ReadOnlySpan<char> text) => Added(Encoding.UTF8.GetBytes(text, tail));

    public void Add(ReadOnlySpan<byte> utf8)
    {
        tail.Write(utf8);
        Added(utf8.Length);
    }

    public IEnumerator<string> GetEnumerator() => Enumerable.Range(0, Count).Select(index => this[index]).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    public void Dispose() => file?.Dispose();

    private static SafeFileHandle CreateNamelessFile()
    {
        var path = Path.GetTempFileName();
        var options = OperatingSystem.IsWindows() ? FileOptions.DeleteOnClose : FileOptions.None;
        var handle = File.OpenHandle(path, FileMode.Open, FileAccess.ReadWrite, FileShare.Delete, options);
        if (!OperatingSystem.IsWindows())
        {
            File.Delete(path);
        }

        return handle;
    }

    private void Added(long length)
    {
        ends.Add(ends[^1] + length);
        if (tail.WrittenCount < MemoryBytes)
        {
            return;
        }

        try
        {
            RandomAccess.Write(file ??= CreateNamelessFile(), tail.WrittenSpan, written);
        }
        catch (Exception cause) when (cause is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException)
        {
            var problem = $"The texts cannot be held in {Path.GetTempPath()} ({cause.Message.TrimEnd('.')}).";
            throw new IOException($"{problem} Set TMPDIR to a folder with room for them.", cause);
        }

        written += tail.WrittenCount;
        tail.ResetWrittenCount();
    }
}
