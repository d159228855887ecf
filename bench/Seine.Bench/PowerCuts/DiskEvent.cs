using System.Text;

namespace Seine.Bench.PowerCuts;

internal enum EventKind
{
    None = 0,
    CreateFile = 'c',
    CreateFolder = 'd',
    Rename = 'r',
    Remove = 'u',
    Write = 'w',
    Truncate = 't',
    Sync = 's',
    FailedSync = 'f',
    Output = 'o',
    Fault = 'x',
}

/// <summary>One record of the layer's trace.</summary>
/// <param name="Path">From the root, which is itself the empty path.</param>
/// <param name="Data">The bytes written, or the new path of a rename.</param>
/// <param name="End">Where the record ends in the trace.</param>
internal sealed record DiskEvent(EventKind Kind, string Path, long Offset, byte[] Data, long End)
{
    public string Text => Encoding.UTF8.GetString(Data);

    /// <summary>The kind of call, as a <see cref="Fault"/> names it.</summary>
    public char? Call => Kind switch
    {
        EventKind.Write or EventKind.Truncate => 'w',
        EventKind.Sync or EventKind.FailedSync => 's',
        EventKind.CreateFile or EventKind.CreateFolder or EventKind.Rename or EventKind.Remove => 'n',
        _ => null,
    };

    public static List<DiskEvent> ReadAll(string trace)
    {
        using var reader = new BinaryReader(new MemoryStream(File.ReadAllBytes(trace)));
        List<DiskEvent> events = [];
        while (reader.BaseStream.Position < reader.BaseStream.Length)
        {
            var (kind, offset, name, data) = (reader.ReadByte(), reader.ReadInt64(), reader.ReadInt32(), reader.ReadInt32());
            var path = Encoding.UTF8.GetString(reader.ReadBytes(name)).TrimEnd('/');
            events.Add(new((EventKind)kind, path, offset, reader.ReadBytes(data), reader.BaseStream.Position));
        }

        return events;
    }

    public override string ToString() => $"{Kind} '{Path}'";
}
