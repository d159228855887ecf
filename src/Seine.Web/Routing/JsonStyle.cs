using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Schema;
using System.Text.Json.Serialization;
using System.Text.Unicode;
using Seine.Units;

namespace Seine.Web.Routing;

/// <summary>Writes names, times, durations and hashes as the command line's JSON does.</summary>
internal static class JsonStyle
{
    public static JsonSerializerOptions Options() => new()
    {
        PropertyNamingPolicy = new Names(),
        IncludeFields = true,
        Encoder = JavaScriptEncoder.Create(UnicodeRanges.All),
        Converters =
        {
            new JsonStringEnumConverter(JsonNamingPolicy.SnakeCaseLower, allowIntegerValues: false),
            new Written<DateTimeOffset>((json, time) => json.WriteStringValue(Times.Rfc3339(time))),
            new Written<TimeSpan>((json, time) => json.WriteNumberValue(Math.Round(time.TotalMilliseconds, 3))),
            new Written<ulong>((json, hash) => json.WriteStringValue(hash.ToString("x16", CultureInfo.InvariantCulture))),
        },
    };

    /// <summary>Gives a schema to the values that are written here, of which the exporter knows nothing.</summary>
    public static JsonNode Describe(JsonSchemaExporterContext context, JsonNode schema)
    {
        var optional = Nullable.GetUnderlyingType(context.TypeInfo.Type);
        var type = optional ?? context.TypeInfo.Type;
        JsonNode Of(string kind) => optional is null ? kind : new JsonArray((JsonNode)kind, (JsonNode)"null");

        return type == typeof(DateTimeOffset) ? new JsonObject { ["type"] = Of("string"), ["format"] = "date-time" }
            : type == typeof(TimeSpan) ? new JsonObject { ["type"] = Of("number") }
            : type == typeof(ulong) ? new JsonObject { ["type"] = Of("string") }
            : schema;
    }

    private sealed class Names : JsonNamingPolicy
    {
        public override string ConvertName(string name) => name switch
        {
            "SimHash" => "simhash",
            "NoIndex" => "noindex",
            "NoFollow" => "nofollow",
            "Elapsed" => "elapsed_ms",
            "ResponseTime" => "response_ms",
            "Silence" => "silence_ms",
            _ => SnakeCaseLower.ConvertName(name),
        };
    }

    // No operation takes one of these as input.
    private sealed class Written<T>(Action<Utf8JsonWriter, T> write) : JsonConverter<T>
    {
        public override T Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            throw new NotSupportedException();

        public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) => write(writer, value);
    }
}
