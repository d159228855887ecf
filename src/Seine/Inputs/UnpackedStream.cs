using Seine.Warc;

namespace Seine.Inputs;

/// <summary>A file's content, gunzipped if it is gzip. Damage ends it early, so that what came before can still be used.</summary>
internal sealed class UnpackedStream : ForwardStream
{
    private readonly Stream _content;

    public UnpackedStream(Stream file)
    {
        var window = new ByteWindow(file, 16 * 1024);
        _content = window.Peek(GzipMembers.Magic.Length).StartsWith(GzipMembers.Magic) ? new GzipMembers(window) : window.AsStream();
    }

    public bool IsGzip => _content is GzipMembers;

    /// <summary>Why the content ended early, as a sentence, or null.</summary>
    public string? Damage { get; private set; }

    public override int Read(Span<byte> buffer)
    {
        try
        {
            return Damage is null ? _content.Read(buffer) : 0;
        }
        catch (InvalidDataException error)
        {
            Damage = $"The file cannot be read to its end: {error.Message}.";
            return 0;
        }
    }

    protected override void Dispose(bool disposing)
    {
        _content.Dispose();
        base.Dispose(disposing);
    }
}
