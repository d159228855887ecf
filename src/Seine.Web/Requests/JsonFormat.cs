using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Unicode;
using Microsoft.AspNetCore.Http.Json;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;
using Seine.Units;

namespace Seine.Web.Requests;

/// <summary>Writes names, times, durations and hashes as the command line's JSON does.</summary>
internal static class JsonFormat
{
    public static void Configure(JsonOptions options)
    {
        var json = options.SerializerOptions;
        (json.TypeInfoResolver, json.PropertyNamingPolicy, json.IncludeFields) = (WebJson.Default, new Names(), true);
        (json.Encoder, json.NumberHandling) = (JavaScriptEncoder.Create(UnicodeRanges.All), JsonNumberHandling.Strict);
        json.Converters.Add(new JsonStringEnumConverter(JsonNamingPolicy.SnakeCaseLower, allowIntegerValues: false));
        json.Converters.Add(new WriteOnly<DateTimeOffset>((to, time) => to.WriteStringValue(Times.Rfc3339(time))));
        json.Converters.Add(new WriteOnly<TimeSpan>((to, time) => to.WriteNumberValue(Math.Round(time.TotalMilliseconds, 3))));
        json.Converters.Add(
            new WriteOnly<ulong>((to, hash) => to.WriteStringValue(hash.ToString("x16", CultureInfo.InvariantCulture))));
    }

    /// <summary>Gives a schema to the values that the converters above write, of which OpenAPI knows nothing.</summary>
    public static Task DescribeAsync(OpenApiSchema schema, OpenApiSchemaTransformerContext context, CancellationToken _)
    {
        var optional = Nullable.GetUnderlyingType(context.JsonTypeInfo.Type);
        var (type, orNull) = (optional ?? context.JsonTypeInfo.Type, optional is null ? 0 : JsonSchemaType.Null);
        if (type == typeof(DateTimeOffset) || type == typeof(TimeSpan) || type == typeof(ulong))
        {
            schema.Type = orNull | (type == typeof(TimeSpan) ? JsonSchemaType.Number : JsonSchemaType.String);
            schema.Format = type == typeof(DateTimeOffset) ? "date-time" : null;
        }

        return Task.CompletedTask;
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

    // No endpoint takes one of these as input.
    private sealed class WriteOnly<T>(Action<Utf8JsonWriter, T> write) : JsonConverter<T>
    {
        public override T Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            throw new NotSupportedException();

        public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) => write(writer, value);
    }
}
