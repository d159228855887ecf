using Seine.Similarity.Copies;
using Seine.Storage;

namespace Seine.Copies;

/// <summary>
/// Reads a run of sorted postings. Each is three numbers of seven bits a byte: the step from the last key, the text and the
/// place. That is about eight bytes, where a row of its own takes twenty.
/// </summary>
internal ref struct PostingBlock(ReadOnlySpan<byte> bytes)
{
    private readonly ReadOnlySpan<byte> bytes = bytes;
    private int at;

    public Posting Current { get; private set; }

    public static byte[] Pack(ReadOnlySpan<Posting> postings)
    {
        using var packed = new MemoryStream(10 * postings.Length);
        using var writer = new BinaryWriter(packed);
        var last = 0L;
        foreach (var (key, text, place) in postings)
        {
            writer.Write7BitEncodedInt64(key - last);
            writer.Write7BitEncodedInt64(text);
            writer.Write7BitEncodedInt(place);
            last = key;
        }

        return packed.ToArray();
    }

    public readonly PostingBlock GetEnumerator() => this;

    public bool MoveNext()
    {
        if (at == bytes.Length)
        {
            return false;
        }

        Current = new Posting(Current.Key + Number(), Number(), (int)Number());
        return true;
    }

    private long Number() => PackedNumber.Read(bytes, ref at);
}
