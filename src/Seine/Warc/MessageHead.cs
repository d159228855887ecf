using System.Text;
using System.Text.Unicode;

namespace Seine.Warc;

/// <summary>A first line and named fields, as WARC and HTTP both write them. A field is decoded only when it is asked for.</summary>
internal readonly struct MessageHead(ReadOnlyMemory<byte> bytes)
{
    /// <summary>The head as it was written, with its closing blank line.</summary>
    public ReadOnlyMemory<byte> Bytes => bytes;

    /// <summary>The first value of a field, whose name may be in any case.</summary>
    public string? this[string name]
    {
        get
        {
            var position = 0;
            return Next(name, ref position);
        }
    }

    /// <summary>The head that a message starts with: all of it, if it has no blank line.</summary>
    public static MessageHead Of(ReadOnlyMemory<byte> message)
    {
        var length = 0;
        foreach (var line in message.Span.Split((byte)'\n'))
        {
            length = Math.Min(line.End.Value + 1, message.Length);
            if (message.Span[line] is [] or [(byte)'\r'])
            {
                break;
            }
        }

        return new(message[..length]);
    }

    public IEnumerable<string> Values(string name)
    {
        for (var position = 0; Next(name, ref position) is { } value;)
        {
            yield return value;
        }
    }

    private string? Next(string name, ref int position)
    {
        var text = bytes.Span;
        while (text[position..].IndexOf((byte)'\n') is >= 0 and var lineEnd)
        {
            position += lineEnd + 1;
            var line = text[position..];
            if (line.Length > name.Length && line[name.Length] == ':' && Ascii.EqualsIgnoreCase(line[..name.Length], name))
            {
                return Unfold(line[(name.Length + 1)..]);
            }
        }

        return null;
    }

    /// <summary>The value that the text starts with. An indented line continues it.</summary>
    private static string Unfold(ReadOnlySpan<byte> text)
    {
        var length = 0;
        foreach (var line in text.Split((byte)'\n'))
        {
            length = line.End.Value;
            if (text[length..] is not [_, (byte)' ' or (byte)'\t', ..])
            {
                break;
            }
        }

        text = text[..length].Trim(" \t\r\n"u8);
        var value = (Utf8.IsValid(text) ? Encoding.UTF8 : Encoding.Latin1).GetString(text);
        return value.Contains('\n') ? string.Join(' ', value.Split('\n', StringSplitOptions.TrimEntries)) : value;
    }
}
