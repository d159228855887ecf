using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace Seine.Fetching;

/// <summary>The start line and headers of an HTTP message, as bytes, up to and with the empty line.</summary>
internal readonly struct MessageHead(byte[] bytes)
{
    public byte[] Bytes => bytes;

    public string? First(string name)
    {
        for (var fields = new FieldReader(bytes); fields.Next();)
        {
            if (fields.Is(name))
            {
                return fields.Text;
            }
        }

        return null;
    }

    public IReadOnlyList<string> All(string name)
    {
        List<string>? values = null;
        for (var fields = new FieldReader(bytes); fields.Next();)
        {
            if (fields.Is(name))
            {
                (values ??= []).Add(fields.Text);
            }
        }

        return values ?? (IReadOnlyList<string>)[];
    }

    public List<(string Name, string Value)> Fields()
    {
        List<(string, string)> all = [];
        for (var fields = new FieldReader(bytes); fields.Next();)
        {
            all.Add((fields.Name, fields.Text));
        }

        return all;
    }

    /// <summary>
    /// The head as it is archived. Secret values are blanked, though a Set-Cookie keeps its cookie's name. Framing that no longer
    /// describes the stored payload is renamed, as Common Crawl does it.
    /// </summary>
    public MessageHead ForArchive(string[] secretNames, bool reframed)
    {
        ArrayBufferWriter<byte>? edited = null;
        var copied = 0;
        for (var fields = new FieldReader(bytes); fields.Next();)
        {
            if (reframed && (fields.Is("Transfer-Encoding") || fields.Is("Content-Length")))
            {
                Replace(bytes, fields.Start, fields.Start, "X-Crawler-"u8);
            }
            else if (fields.Is("Set-Cookie"))
            {
                var mark = fields.Value.IndexOfAny("=;"u8);
                var hasName = mark > 0 && fields.Value[mark] == '=' && fields.Value[(mark + 1)..] is not [(byte)'=', ..];
                Replace(bytes, fields.ValueStart + (hasName ? mark + 1 : 0), fields.ValueEnd, "[redacted]"u8);
            }
            else if (fields.IsAny(secretNames))
            {
                Replace(bytes, fields.ValueStart, fields.ValueEnd, "[redacted]"u8);
            }
        }

        return edited is null ? this : new MessageHead([.. edited.WrittenSpan, .. bytes.AsSpan(copied)]);

        void Replace(byte[] head, int start, int end, ReadOnlySpan<byte> replacement)
        {
            edited ??= new ArrayBufferWriter<byte>(head.Length + 64);
            edited.Write(head.AsSpan(copied..start));
            edited.Write(replacement);
            copied = end;
        }
    }

    /// <summary>Steps through the fields. A line that starts with white space continues the one before.</summary>
    private ref struct FieldReader(ReadOnlySpan<byte> head)
    {
        private readonly ReadOnlySpan<byte> _head = head;
        private ReadOnlySpan<byte> _name;
        private int _next = head.IndexOf((byte)'\n') + 1;

        public int Start { get; private set; }

        public int ValueStart { get; private set; }

        public int ValueEnd { get; private set; }

        public readonly string Name => Encoding.Latin1.GetString(_name);

        public readonly ReadOnlySpan<byte> Value => _head[ValueStart..ValueEnd];

        public readonly string Text =>
            (Utf8.IsValid(Value) ? Encoding.UTF8 : Encoding.Latin1).GetString(Value).Replace('\r', ' ').Replace('\n', ' ');

        public readonly bool Is(string name) => _name.Length == name.Length && Ascii.EqualsIgnoreCase(_name, name);

        public readonly bool IsAny(string[] names)
        {
            foreach (var name in names)
            {
                if (Is(name))
                {
                    return true;
                }
            }

            return false;
        }

        public bool Next()
        {
            Start = _next;
            do
            {
                _next += _head[_next..].IndexOf((byte)'\n') + 1;
            }
            while (_next < _head.Length && _head[_next] is (byte)' ' or (byte)'\t');

            var line = _head[Start.._next];
            var colon = line.IndexOf((byte)':');
            _name = line[..Math.Max(colon, 0)].TrimEnd((byte)' ');
            var (offset, length) = Ascii.Trim(line[(colon + 1)..]).GetOffsetAndLength(line.Length - colon - 1);
            ValueStart = Start + colon + 1 + (length > 0 ? offset : 0);
            ValueEnd = ValueStart + length;
            return _next < _head.Length;
        }
    }
}
