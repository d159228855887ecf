using Seine.Warc;

namespace Seine.Inputs;

/// <summary>
/// A file's content, gunzipped if it is gzip. Damage ends it early, so that what came before can still be used.
/// </summary>
internal sealed class UnpackedStream : ForwardStream
{
    private readonly Stream content;

    public UnpackedStream(Stream file)
    {
        var window = new ByteWindow(file, 16 * 1024);
        content = window.Peek(GzipMembers.Magic.Length).StartsWith(GzipMembers.Magic)
            ? new GzipMembers(window)
            : window.AsStream();
    }

    public bool IsGzip => content is GzipMembers;

    /// <summary>Why the content ended early, as a sentence, or null.</summary>
    public string? Damage { get; private set; }

    public override int Read(Span<byte> buffer)
    {
        try
        {
            return Damage is null ? content.Read(buffer) : 0;
        }
        catch (InvalidDataException error)
        {
            Damage = $"The file cannot be read to its end: {error.Message}.";
            return 0;
        }
    }

    protected override void Dispose(bool disposing)
    {
        content.Dispose();
        base.Dispose(disposing);
    }
}
