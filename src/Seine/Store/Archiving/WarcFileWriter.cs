using System.Buffers;
using System.Globalization;
using System.Text;
using Microsoft.Win32.SafeHandles;
using Seine.Disks;

namespace Seine.Archiving;

/// <summary>Appends records to one WARC file. Only what <see cref="Sync"/> has covered is sure to be on the disk.</summary>
internal sealed class WarcFileWriter : IDisposable
{
    private const int BufferSize = 1 << 18;

    private readonly string path;
    private readonly SafeFileHandle file;
    private readonly ArrayBufferWriter<byte> pending = new(BufferSize);
    private long written;
    private long synced;
    private SeineException? failure;

    /// <summary>Goes on with the file, or starts it with a warcinfo record.</summary>
    public WarcFileWriter(string path, DateTimeOffset now)
    {
        this.path = path;
        try
        {
            file = File.OpenHandle(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.ReadWrite);
        }
        catch (Exception e) when (DiskFault.IsOne(e))
        {
            throw DiskFault.Of(path, e);
        }

        written = synced = RandomAccess.GetLength(file);
        if (written == 0)
        {
            var info = $"software: Seine/{typeof(WarcFileWriter).Assembly.GetName().Version?.ToString(3)}\r\n"
                + "format: WARC File Format 1.1\r\n";
            Append(new RecordBuilder("warcinfo", RecordBuilder.NewId(), now)
                .With("WARC-Filename"u8, Path.GetFileName(path))
                .Build("application/warc-fields", Encoding.UTF8.GetBytes(info), [], compression: 0));
        }
    }

    public long Length => written + pending.WrittenCount;

    /// <summary>A name that sorts by time, and that no other worker's file has.</summary>
    public static string NewName(DateTimeOffset now, long serial) => string.Create(
        CultureInfo.InvariantCulture, $"seine-{now.UtcDateTime:yyyyMMddHHmmss}-{serial:00000}-{Random.Shared.Next():x8}.warc.gz");

    /// <summary>Returns the offset at which the record starts.</summary>
    public long Append(ReadOnlySpan<byte> record)
    {
        var offset = Length;
        if (record.Length > pending.FreeCapacity)
        {
            Flush();
        }

        if (record.Length > pending.FreeCapacity)
        {
            Write(record);
        }
        else
        {
            pending.Write(record);
        }

        return offset;
    }

    /// <summary>Once it has failed it always does: the system may have dropped the bytes, and would not say so twice.</summary>
    public void Sync()
    {
        if (failure is not null)
        {
            throw new SeineException(failure.Message, failure);
        }

        if (synced == Length)
        {
            return;
        }

        Flush();
        try
        {
            Durable.Sync(file, path);
            if (synced == 0)
            {
                Durable.SyncName(path);
            }

            synced = written;
        }
        catch (SeineException e)
        {
            failure = e;
            throw;
        }
    }

    public void Dispose() => file.Dispose();

    private void Flush()
    {
        Write(pending.WrittenSpan);
        pending.ResetWrittenCount();
    }

    private void Write(ReadOnlySpan<byte> bytes)
    {
        try
        {
            RandomAccess.Write(file, bytes, written);
            written += bytes.Length;
        }
        catch (Exception e) when (DiskFault.IsOne(e))
        {
            throw failure = DiskFault.Of(path, e);
        }
    }
}
