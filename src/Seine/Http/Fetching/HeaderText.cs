using System.Text;
using System.Text.Unicode;

namespace Seine.Fetching;

/// <summary>
/// Carries a header's bytes in a string, so that a cookie goes back exactly as it came. Text is UTF-8. In a value that is not,
/// each byte over 127 stands as a lone surrogate, which no real text holds.
/// </summary>
internal static class HeaderText
{
    private const int Escape = 0xDC00;

    public static string Decode(ReadOnlySpan<byte> bytes) => Utf8.IsValid(bytes)
        ? Encoding.UTF8.GetString(bytes)
        : string.Concat(bytes.ToArray().Select(one => (char)(one < 128 ? one : Escape + one)));

    public static byte[] Encode(ReadOnlySpan<char> text)
    {
        // The count has three bytes for each lone surrogate, and so is enough.
        var bytes = new byte[Encoding.UTF8.GetByteCount(text)];
        for (var length = 0; ; text = text[1..])
        {
            Utf8.FromUtf16(text, bytes.AsSpan(length), out var read, out var written, replaceInvalidSequences: false);
            length += written;
            text = text[read..];
            if (text.IsEmpty)
            {
                return length == bytes.Length ? bytes : bytes[..length];
            }

            bytes[length++] = (byte)(text[0] - Escape is >= 128 and < 256 and var one ? one : '?');
        }
    }
}
