using System.Text;
using System.Text.Unicode;

namespace Seine.Warc;

/// <summary>Steps through the fields of a <see cref="MessageHead"/>. An indented line continues the one before.</summary>
internal ref struct FieldReader(ReadOnlySpan<byte> bytes)
{
    private readonly ReadOnlySpan<byte> head = bytes;
    private ReadOnlySpan<byte> name;
    private int next = EndOfLine(bytes, 0);

    public int Start { get; private set; }

    public int ValueStart { get; private set; }

    public int ValueEnd { get; private set; }

    public readonly string Name => Encoding.Latin1.GetString(name);

    public readonly ReadOnlySpan<byte> Value => head[ValueStart..ValueEnd];

    public readonly string Text =>
        (Utf8.IsValid(Value) ? Encoding.UTF8 : Encoding.Latin1).GetString(Value) is var text && text.Contains('\n')
            ? string.Join(' ', text.Split('\n', StringSplitOptions.TrimEntries))
            : text;

    public readonly bool Is(string wanted) => name.Length == wanted.Length && Ascii.EqualsIgnoreCase(name, wanted);

    public readonly bool IsAny(params ReadOnlySpan<string> names)
    {
        foreach (var wanted in names)
        {
            if (Is(wanted))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Moves to the next line that has a colon, and returns false at the end.</summary>
    public bool Next()
    {
        while (next < head.Length)
        {
            Start = next;
            do
            {
                next = EndOfLine(head, next);
            }
            while (head[next..] is [(byte)' ' or (byte)'\t', ..]);

            if (head[Start..next].IndexOf((byte)':') is >= 0 and var colon)
            {
                var afterColon = Start + colon + 1;
                name = head.Slice(Start, colon).TrimEnd((byte)' ');
                ValueEnd = afterColon + head[afterColon..next].TrimEnd(" \t\r\n"u8).Length;
                ValueStart = ValueEnd - head[afterColon..ValueEnd].TrimStart(" \t\r\n"u8).Length;
                return true;
            }
        }

        return false;
    }

    private static int EndOfLine(ReadOnlySpan<byte> text, int start) =>
        text[start..].IndexOf((byte)'\n') is >= 0 and var end ? start + end + 1 : text.Length;
}
