using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Text;

namespace Seine.Parsing.Html;

/// <summary>
/// A page's text in UTF-8, spaced as a browser shows it: an empty line between blocks, a line for each item or row, a tab
/// between cells and one space between words. It only grows, so an offset into it stays good.
/// </summary>
internal sealed class TextBuffer
{
    private const byte Latin1Lead = 0xC2;
    private const byte NoBreakSpaceTrail = 0xA0;

    private readonly byte[] decoded = new byte[CharacterReferences.MaxBytes];
    private byte[] bytes = [];

    public int Length { get; private set; }

    public ReadOnlySpan<byte> Span => bytes.AsSpan(0, Length);

    /// <summary>A title, a description or a cell as one line, with its references decoded.</summary>
    public static string OneLine(ReadOnlySpan<byte> html, bool decode = true)
    {
        var buffer = new TextBuffer();
        buffer.Reset(html.Length);
        buffer.Append(html, decode, preformatted: false);
        return Encoding.UTF8.GetString(buffer.Span.TrimEnd((byte)' '));
    }

    /// <summary>Empties the buffer, and makes room for all the text of a page of this size.</summary>
    public void Reset(int pageLength)
    {
        var room = CharacterReferences.RoomFor(pageLength) + Vector256<byte>.Count;
        bytes = room <= bytes.Length ? bytes : GC.AllocateUninitializedArray<byte>(Math.Max(room, 2 * bytes.Length));
        Length = 0;
    }

    /// <summary>Ends the word, cell or line with a space, tab or line feed, unless a stronger one has just ended it.</summary>
    public void Separate(char separator)
    {
        if (Length == 0)
        {
            return;
        }

        ref var last = ref bytes[Length - 1];
        if (last > ' ')
        {
            bytes[Length++] = (byte)separator;
        }
        else if (last == ' ' || separator == '\n')
        {
            last = (byte)separator;
        }
    }

    public void EndParagraph()
    {
        Separate('\n');
        if (Length > 1 && bytes[Length - 2] != '\n')
        {
            bytes[Length++] = (byte)'\n';
        }
    }

    public void Append(ReadOnlySpan<byte> text, bool decode, bool preformatted) =>
        Append(text, text.Length, decode, preformatted);

    /// <summary>Appends the first bytes of the source. What follows them lets even a short text be read as a vector.</summary>
    public void Append(ReadOnlySpan<byte> source, int count, bool decode, bool preformatted)
    {
        for (var at = 0; at < count;)
        {
            var next = source[at];
            var copied = next >= ' ' && source.Length - at >= Vector256<byte>.Count ? CopyPlain(source[at..], count - at) : 0;
            at += copied > 0 ? copied
                : next == '&' && decode ? AppendReference(source[at..count], preformatted)
                : AppendOne(source[at..count], preformatted);
        }
    }

    /// <summary>Copies the words and single spaces at the start of one vector, and returns how many bytes they are.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int CopyPlain(ReadOnlySpan<byte> source, int most)
    {
        var block = Vector256.Create(source);
        block.CopyTo(bytes, Length);
        var spaces = Vector256.Equals(block, Vector256.Create((byte)' ')).ExtractMostSignificantBits();
        var special = Vector256.LessThan(block, Vector256.Create((byte)' '))
            | Vector256.Equals(block, Vector256.Create((byte)'&'))
            | Vector256.Equals(block, Vector256.Create(Latin1Lead));
        var afterSpace = (spaces << 1) | (Length == 0 || bytes[Length - 1] <= ' ' ? 1u : 0);
        var plain = Math.Min(most, BitOperations.TrailingZeroCount(special.ExtractMostSignificantBits() | (spaces & afterSpace)));
        Length += plain;
        return plain;
    }

    private int AppendReference(ReadOnlySpan<byte> text, bool preformatted)
    {
        var (read, written) = CharacterReferences.Decode(text, decoded, inAttribute: false);
        for (var at = 0; at < written;)
        {
            at += AppendOne(decoded.AsSpan(at..written), preformatted);
        }

        return read;
    }

    /// <summary>Takes one byte, or one run of white space, and returns how many bytes that was. Controls are dropped.</summary>
    private int AppendOne(ReadOnlySpan<byte> text, bool preformatted)
    {
        var (next, read) = text switch
        {
            [Latin1Lead, NoBreakSpaceTrail, ..] => ((byte)' ', 2),
            [(byte)'\r', (byte)'\n', ..] => ((byte)'\n', 2),
            [(byte)'\r' or (byte)'\f', ..] => ((byte)'\n', 1),
            _ => (text[0], 1),
        };
        var isSpace = next is (byte)' ' or (byte)'\n' or (byte)'\t';
        if (next > ' ' || (isSpace && preformatted))
        {
            bytes[Length++] = next;
        }
        else if (isSpace)
        {
            Separate(' ');
            while (read < text.Length && text[read] is (byte)' ' or (byte)'\t' or (byte)'\n')
            {
                read++;
            }
        }

        return read;
    }
}
