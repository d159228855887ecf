using System.Globalization;
using System.Text.Json;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Http.Metadata;
using Microsoft.Extensions.Primitives;

namespace Seine.Web.Requests;

/// <summary>
/// ASP.NET Core binds a parameter from one source, and our fields may come in the query, a form or a JSON body. This middleware
/// merges them into the query that parameters are bound from. The body wins over the query.
/// </summary>
internal static class RequestFields
{
    /// <summary>The handler's parameters that a client gives, by their names in a request.</summary>
    public static Dictionary<string, Field> Of(IEnumerable<object> metadata) => metadata.OfType<IParameterBindingMetadata>()
        .Select(one => new Field(one.Name, one.ParameterInfo.ParameterType))
        .Where(field => field.Type.IsValueType || field.Type == typeof(string) || field.Type == typeof(string[]))
        .ToDictionary(field => JsonNamingPolicy.SnakeCaseLower.ConvertName(field.Parameter));

    public static async Task MergeAsync(HttpContext http, RequestDelegate next)
    {
        var fields = Of(http.GetEndpoint()?.Metadata ?? EndpointMetadataCollection.Empty);
        if (fields.Count > 0)
        {
            Dictionary<string, StringValues> merged = new(StringComparer.OrdinalIgnoreCase);
            var path = http.Request.RouteValues.Select(pair => (pair.Key, new StringValues($"{pair.Value}")));
            foreach (var (name, values) in (await ReadAsync(http.Request, fields)).Concat(path))
            {
                merged[fields[name].Parameter] = Checked(name, fields[name], values);
            }

            http.Features.Set<IQueryFeature>(new QueryFeature(new QueryCollection(merged)));
        }

        await next(http);
    }

    // Binding answers a bad value with a bare 400, and takes an enum only as C# spells it or as any number.
    private static StringValues Checked(string name, Field field, StringValues text) => field switch
    {
        { Type.IsEnum: true } => Enum.GetNames(field.Type)
            .FirstOrDefault(one => one.Equals($"{text}".Trim(), StringComparison.OrdinalIgnoreCase)) ?? throw Unusable(name),
        { IsNumber: true } when !long.TryParse(text, CultureInfo.InvariantCulture, out _) =>
            throw new InputException($"{name}: '{text}' is not a whole number."),
        _ when field.Type == typeof(int) && !int.TryParse(text, CultureInfo.InvariantCulture, out _) => throw Unusable(name),
        _ when field.Type == typeof(bool) && !bool.TryParse(text, out _) => throw Unusable(name),
        _ => text,
    };

    private static async Task<List<(string, StringValues)>> ReadAsync(HttpRequest request, Dictionary<string, Field> fields)
    {
        var (query, aborted) = (FromText(request.Query, fields), request.HttpContext.RequestAborted);
        try
        {
            if (request.HasFormContentType)
            {
                return [.. query, .. FromText(await request.ReadFormAsync(aborted), fields)];
            }

            if (request.ContentLength is null or 0 && request.Headers.TransferEncoding.Count == 0)
            {
                return [.. query];
            }

            using var body = request.HasJsonContentType()
                ? await JsonDocument.ParseAsync(request.Body, default, aborted)
                : throw new HttpStatusException(415, "Send the body as application/json, or as a form.");
            return [.. query, .. FromJson(body.RootElement, fields)];
        }
        catch (JsonException)
        {
            throw new InputException("The body is not a JSON object that can be read.");
        }
        catch (InvalidOperationException error) when (request.HasJsonContentType())
        {
            throw new InputException($"The body is not valid Unicode in UTF-8: {error.Message}");
        }
        catch (Exception error) when (error is InvalidDataException or IOException and not BadHttpRequestException)
        {
            throw new InputException($"The form cannot be read: {error.Message}");
        }
    }

    // A list has one item a line. Of any other field the last value counts, and a blank one counts as absent.
    private static IEnumerable<(string, StringValues)> FromText(
        IEnumerable<KeyValuePair<string, StringValues>> given, Dictionary<string, Field> fields) =>
        from pair in given
        where fields.TryGetValue(pair.Key, out var field) && (field.IsList || !string.IsNullOrWhiteSpace(pair.Value[^1]))
        select (pair.Key, fields[pair.Key].IsList ? new StringValues([.. pair.Value.SelectMany(Lines)]) : new(pair.Value[^1]));

    private static string[] Lines(string? text) =>
        text!.Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    private static IEnumerable<(string, StringValues)> FromJson(JsonElement body, Dictionary<string, Field> fields) =>
        from property in body.ValueKind == JsonValueKind.Object ? body.EnumerateObject() : throw new JsonException()
        where property.Value.ValueKind != JsonValueKind.Null
        let field = fields.GetValueOrDefault(property.Name) ?? throw new InputException(
            $"There is no field '{property.Name}'. {Spelling.Suggest(property.Name, fields.Keys)}".Trim())
        select (property.Name, TextOf(property.Value, field, property.Name));

    private static StringValues TextOf(JsonElement value, Field field, string name) => value.ValueKind switch
    {
        JsonValueKind.String when field.Type == typeof(string) || field.Type.IsEnum => value.GetString(),

        // A setting that is written as on the command line, such as a limit, may also come as a number.
        JsonValueKind.Number when field.Type == typeof(string) || (field.IsNumber && value.TryGetInt64(out _)) => $"{value}",
        JsonValueKind.True or JsonValueKind.False when field.Type == typeof(bool) => $"{value}",
        JsonValueKind.Array when field.IsList => value.EnumerateArray().Where(item => item.ValueKind != JsonValueKind.Null)
            .Select((item, at) => item.ValueKind == JsonValueKind.String ? item.GetString() : throw Unusable($"{name}[{at}]"))
            .ToArray(),
        _ => throw Unusable(name),
    };

    private static InputException Unusable(string name) =>
        new($"The value of '{name}' cannot be used. /api/openapi.json gives its type.");

    internal sealed record Field(string Parameter, Type Type)
    {
        public Type Type { get; } = Nullable.GetUnderlyingType(Type) ?? Type;

        public bool IsNumber => Type == typeof(int) || Type == typeof(long);

        public bool IsList => Type.IsArray;
    }
}
