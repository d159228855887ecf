namespace Seine.Warc;

/// <summary>
/// A first line and named fields, as WARC and HTTP both write them. A field is decoded only when it is asked for.
/// </summary>
internal readonly struct MessageHead(ReadOnlyMemory<byte> bytes)
{
    /// <summary>The head as it was written, with its closing blank line.</summary>
    public ReadOnlyMemory<byte> Bytes => bytes;

    /// <summary>The first value of a field, whose name may be in any case.</summary>
    public string? this[string name]
    {
        get
        {
            for (var fields = new FieldReader(bytes.Span); fields.Next();)
            {
                if (fields.Is(name))
                {
                    return fields.Text;
                }
            }

            return null;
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

    public List<KeyValuePair<string, string>> ToList()
    {
        List<KeyValuePair<string, string>> all = [];
        for (var fields = new FieldReader(bytes.Span); fields.Next();)
        {
            all.Add(new(fields.Name, fields.Text));
        }

        return all;
    }

    public IReadOnlyList<string> Values(string name)
    {
        List<string>? values = null;
        for (var fields = new FieldReader(bytes.Span); fields.Next();)
        {
            if (fields.Is(name))
            {
                (values ??= []).Add(fields.Text);
            }
        }

        return values ?? (IReadOnlyList<string>)[];
    }
}
