using System.Buffers;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace Seine;

/// <summary>Writes one JSON object a line. The stream stays open.</summary>
internal sealed class JsonLinesWriter : IDisposable
{
    private readonly ArrayBufferWriter<byte> line = new();
    private readonly Utf8JsonWriter json;
    private readonly Stream output;

    public JsonLinesWriter(Stream output)
    {
        this.output = output;
        // The lines are data and never part of an HTML page, so text in any script stays readable.
        json = new(line, new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping });
    }

    public void Write(Action<Utf8JsonWriter> writeProperties)
    {
        json.WriteStartObject();
        writeProperties(json);
        json.WriteEndObject();
        json.Flush();
        line.Write("\n"u8);
        output.Write(line.WrittenSpan);
        line.ResetWrittenCount();
        json.Reset();
    }

    public void Dispose() => json.Dispose();
}
