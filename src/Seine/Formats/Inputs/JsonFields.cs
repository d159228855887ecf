using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace Seine.Inputs;

/// <summary>Picks a few fields out of one JSON object after another, and builds nothing for the rest.</summary>
internal sealed class JsonFields(string?[] names)
{
    private static readonly JsonReaderOptions Lenient = new() { AllowTrailingCommas = true, MaxDepth = 256 };

    private readonly byte[]?[] paths = Array.ConvertAll(names, name => name is null ? null : Encoding.UTF8.GetBytes(name));
    private readonly ReadOnlyMemory<byte>?[] values = new ReadOnlyMemory<byte>?[names.Length];

    /// <summary>A copy of a field's string, number or truth value as UTF-8, or null if it has none of those.</summary>
    public ReadOnlyMemory<byte>? this[int field] => values[field];

    /// <summary>The dotted names of the fields of a sound line.</summary>
    public static string[] NamesIn(ReadOnlyMemory<byte> line)
    {
        var reader = new Utf8JsonReader(line.Span, Lenient);
        var (names, path) = (new List<string>(), new List<string>());
        while (names.Count < 1000 && reader.Read() && (reader.CurrentDepth > 0 || reader.TokenType == JsonTokenType.StartObject))
        {
            if (reader.TokenType == JsonTokenType.PropertyName)
            {
                path = [.. path.Take(reader.CurrentDepth - 1), Encoding.UTF8.GetString(Unescape(ref reader).Span)];
            }
            else if (reader.TokenType is not (JsonTokenType.StartObject or JsonTokenType.EndObject))
            {
                names.Add(string.Join('.', path));
                reader.Skip();
            }
        }

        return [.. names];
    }

    public string? Text(int field) => values[field] is { } value ? Encoding.UTF8.GetString(value.Span) : null;

    /// <summary>Reads a line, and returns what is wrong with it or null.</summary>
    public string? Read(ReadOnlySpan<byte> line)
    {
        Array.Clear(values);
        var reader = new Utf8JsonReader(line.TrimEnd(TextFile.Blank), Lenient);
        try
        {
            if (!reader.Read() || reader.TokenType != JsonTokenType.StartObject)
            {
                return "This is not a JSON object.";
            }

            ReadObject(ref reader, []);

            // Throws if anything follows the object.
            reader.Read();
            return null;
        }
        catch (JsonException error)
        {
            return $"This is not valid JSON at byte {error.BytePositionInLine + 1}.";
        }
    }

    /// <param name="prefix">The path to this object with a closing dot, or nothing at the top.</param>
    private void ReadObject(ref Utf8JsonReader reader, ReadOnlySpan<byte> prefix)
    {
        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            var name = reader.ValueIsEscaped ? Unescape(ref reader).Span : reader.ValueSpan;
            var inner = ReadOnlySpan<byte>.Empty;
            reader.Read();
            for (var field = 0; field < paths.Length; field++)
            {
                if (paths[field] is not { } path || !path.StartsWith(prefix) || !path.AsSpan(prefix.Length).StartsWith(name))
                {
                    continue;
                }

                var end = prefix.Length + name.Length;
                if (end < path.Length)
                {
                    inner = path[end] == '.' ? path.AsSpan(0, end + 1) : inner;
                }
                else if (reader.TokenType is >= JsonTokenType.String and <= JsonTokenType.False)
                {
                    values[field] = Unescape(ref reader);
                }
            }

            if (reader.TokenType == JsonTokenType.StartObject && !inner.IsEmpty)
            {
                ReadObject(ref reader, inner);
            }
            else
            {
                reader.Skip();
            }
        }
    }

    private static ReadOnlyMemory<byte> Unescape(ref Utf8JsonReader reader)
    {
        if (!reader.ValueIsEscaped)
        {
            return TextFile.Mend(reader.ValueSpan.ToArray());
        }

        try
        {
            var value = GC.AllocateUninitializedArray<byte>(reader.ValueSpan.Length);
            return value.AsMemory(0, reader.CopyString(value));
        }
        catch (InvalidOperationException)
        {
            // Half a surrogate pair or a stray byte should not cost the record. JSON's escapes are a subset of a pattern's.
            return Encoding.UTF8.GetBytes(Regex.Unescape(Encoding.UTF8.GetString(reader.ValueSpan)));
        }
    }
}
