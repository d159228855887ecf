using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization.Metadata;
using Microsoft.Extensions.Primitives;

namespace Seine.Web.Routing;

/// <summary>Reads an operation's input from the query, then a form or a JSON body, then the path. The later ones win.</summary>
internal static class Binder
{
    public static async Task<object> ReadAsync(Call call, JsonTypeInfo type)
    {
        var (request, input) = (call.Http.Request, new JsonObject());
        Add(input, type, request.Query);
        try
        {
            if (request.HasFormContentType)
            {
                var form = await request.ReadFormAsync(call.Http.RequestAborted);
                Add(input, type, form);
                call.Files = [.. form.Files.Where(file => file.FileName.Length > 0)];
            }
            else if (request.ContentLength > 0 || request.Headers.TransferEncoding.Count > 0)
            {
                await AddJsonAsync(input, type, request);
            }

            Add(input, type, request.RouteValues.ToDictionary(pair => pair.Key, pair => new StringValues($"{pair.Value}")));
            return input.Deserialize(type)!;
        }
        catch (JsonException error)
        {
            throw new InputException(error.Path is ['$', '.', .. var name]
                ? $"The value of '{name}' cannot be used. /api/openapi.json gives its type."
                : "The body is not a JSON object that can be read.");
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

    private static async Task AddJsonAsync(JsonObject input, JsonTypeInfo type, HttpRequest request)
    {
        using var body = request.HasJsonContentType()
            ? await JsonDocument.ParseAsync(request.Body, default, request.HttpContext.RequestAborted)
            : throw new Refusal(415, "Send the body as application/json, or as a form.");
        var root = body.RootElement.ValueKind == JsonValueKind.Object ? body.RootElement : throw new JsonException();
        foreach (var field in root.EnumerateObject().Where(field => field.Value.ValueKind != JsonValueKind.Null))
        {
            var property = PropertyOf(type, field.Name) ?? throw Unknown(type, field.Name);

            // A setting that is written as on the command line, such as a limit, may also come as a number.
            var isNumberAsText = property.PropertyType == typeof(string) && field.Value.ValueKind == JsonValueKind.Number;
            var value = isNumberAsText ? field.Value.GetRawText() : JsonNode.Parse(field.Value.GetRawText());
            (value as JsonArray)?.RemoveAll(item => item is null);
            input[field.Name] = value;
        }
    }

    private static JsonPropertyInfo? PropertyOf(JsonTypeInfo type, string name) =>
        type.Properties.FirstOrDefault(property => property.Name == name);

    private static InputException Unknown(JsonTypeInfo type, string name) =>
        new($"There is no field '{name}'. {Spelling.Suggest(name, type.Properties.Select(property => property.Name))}".Trim());

    private static void Add(JsonObject input, JsonTypeInfo type, IEnumerable<KeyValuePair<string, StringValues>> fields)
    {
        foreach (var (name, values) in fields)
        {
            if (PropertyOf(type, name) is { } property
                && ValueOf(name, values, Nullable.GetUnderlyingType(property.PropertyType) ?? property.PropertyType) is { } value)
            {
                input[name] = value;
            }
        }
    }

    // A list has one item a line. A blank field counts as absent.
    private static JsonNode? ValueOf(string name, StringValues values, Type type) => (values.LastOrDefault() ?? "") switch
    {
        _ when type == typeof(string[]) => new JsonArray(
        [
            .. values
                .SelectMany(value => value!.Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))
                .Select(line => (JsonNode)line),
        ]),
        var text when string.IsNullOrWhiteSpace(text) => null,
        var text when type == typeof(bool) && bool.TryParse(text, out var isOn) => (JsonNode)isOn,
        var text when type == typeof(int) || type == typeof(long) =>
            long.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out var number)
                ? (JsonNode)number
                : throw new InputException($"{name}: '{text}' is not a whole number."),
        var text => (JsonNode)text,
    };
}
