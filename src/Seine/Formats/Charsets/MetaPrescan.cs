using System.Text;

namespace Seine.Charsets;

/// <summary>The HTML Standard's prescan of a byte stream for a <c>meta</c> element that declares its charset.</summary>
internal ref struct MetaPrescan(ReadOnlySpan<byte> html)
{
    // The standard stops at 1,024 bytes, but browsers start over when they meet a later declaration.
    private const int BytesScanned = 64 * 1024;

    private ReadOnlySpan<byte> rest = html;

    private static ReadOnlySpan<byte> Spaces => "\t\n\f\r "u8;

    public static Charset? Find(ReadOnlySpan<byte> html) => new MetaPrescan(html[..Math.Min(html.Length, BytesScanned)]).Scan();

    /// <summary>The charset named after <paramref name="key"/> and an equals sign, as in a Content-Type.</summary>
    public static Charset? CharsetAfter(string key, ReadOnlySpan<char> text)
    {
        while (text.IndexOf(key, StringComparison.OrdinalIgnoreCase) is >= 0 and var at)
        {
            text = text[(at + key.Length)..].TrimStart();
            if (text is not ['=', .. var value])
            {
                continue;
            }

            value = value.TrimStart();
            if (value is [('"' or '\'') and var quote, .. var quoted])
            {
                return quoted.IndexOf(quote) is >= 0 and var close ? Charset.FromLabel(quoted[..close]) : null;
            }

            return Charset.FromLabel(value.IndexOfAny("\t\n\f\r ;,") is >= 0 and var end ? value[..end] : value);
        }

        return null;
    }

    private Charset? Scan()
    {
        while (SkipPast("<"u8))
        {
            if (rest.StartsWith("!--"u8))
            {
                SkipPast("-->"u8);
            }
            else if (rest.Length > 4 && Ascii.EqualsIgnoreCase(rest[..4], "meta"u8) && "\t\n\f\r /"u8.Contains(rest[4]))
            {
                rest = rest[4..];
                if (ReadMeta() is { } charset)
                {
                    return charset.IsUtf16 ? Charset.Utf8 : charset;
                }
            }
            else if (rest is [var first, var second, ..] && char.IsAsciiLetter((char)(first == '/' ? second : first)))
            {
                Take(rest.IndexOfAny("\t\n\f\r >"u8));
                while (ReadAttribute(out _, out _))
                {
                }
            }
            else if (rest is [(byte)'!' or (byte)'/' or (byte)'?', ..])
            {
                SkipPast(">"u8);
            }
        }

        return null;
    }

    private Charset? ReadMeta()
    {
        string? label = null, content = null, pragma = null;
        while (ReadAttribute(out var name, out var value))
        {
            label ??= Ascii.EqualsIgnoreCase(name, "charset"u8) ? Encoding.Latin1.GetString(value) : null;
            content ??= Ascii.EqualsIgnoreCase(name, "content"u8) ? Encoding.Latin1.GetString(value) : null;
            pragma ??= Ascii.EqualsIgnoreCase(name, "http-equiv"u8) ? Encoding.Latin1.GetString(value) : null;
        }

        return rest.IsEmpty ? null
            : label is not null ? Charset.FromLabel(label)
            : "content-type".Equals(pragma, StringComparison.OrdinalIgnoreCase) ? CharsetAfter("charset", content)
            : null;
    }

    private bool ReadAttribute(out ReadOnlySpan<byte> name, out ReadOnlySpan<byte> value)
    {
        name = value = default;
        rest = rest.TrimStart("\t\n\f\r /"u8);
        if (rest is [] or [(byte)'>', ..])
        {
            return false;
        }

        name = Take(rest[1..].IndexOfAny("\t\n\f\r /=>"u8) is >= 0 and var length ? length + 1 : -1);
        rest = rest.TrimStart(Spaces);
        if (rest is [(byte)'=', ..])
        {
            rest = rest[1..].TrimStart(Spaces);
            if (rest is [((byte)'"' or (byte)'\'') and var quote, ..])
            {
                Take(1);
                value = Take(rest.IndexOf(quote));
                Take(Math.Min(1, rest.Length));
            }
            else
            {
                value = Take(rest.IndexOfAny("\t\n\f\r >"u8));
            }
        }

        return true;
    }

    private bool SkipPast(ReadOnlySpan<byte> mark)
    {
        var at = rest.IndexOf(mark);
        Take(at < 0 ? at : at + mark.Length);
        return at >= 0;
    }

    /// <summary>Consumes so many bytes, or all that are left when the count is negative.</summary>
    private ReadOnlySpan<byte> Take(int count)
    {
        var taken = count < 0 ? rest : rest[..count];
        rest = rest[taken.Length..];
        return taken;
    }
}
