using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Schema;

namespace Seine.Web.Routing;

/// <summary>Writes the OpenAPI 3.1 document from the operations themselves, so that it cannot fall behind them.</summary>
internal sealed class OpenApi(RouteTable routes)
{
    private readonly JsonObject schemas = [];

    public JsonObject Document()
    {
        JsonObject paths = [];
        foreach (var operation in routes.Api)
        {
            (paths[operation.ApiPath] ??= new JsonObject())[operation.Method.ToLowerInvariant()] = Describe(operation);
        }

        var document = JsonNode.Parse("""
            {
              "openapi": "3.1.0",
              "info": { "title": "Seine", "description": "Reads and steers one crawl folder." },
              "security": [{ "token": [] }, {}],
              "components": { "securitySchemes": { "token": { "type": "http", "scheme": "bearer" } } }
            }
            """)!.AsObject();
        document["info"]!["version"] = typeof(OpenApi).Assembly.GetName().Version!.ToString(3);
        (document["paths"], document["components"]!["schemas"]) = (paths, schemas);
        return document;
    }

    private static string NameOf(Type type) => type.IsGenericType ? NameOf(type.GenericTypeArguments[0]) + "List" : type.Name;

    private static JsonObject Content(string mediaType, JsonNode schema) =>
        new() { [mediaType] = new JsonObject { ["schema"] = schema } };

    private static JsonObject Response(string text, JsonObject content) =>
        new() { ["description"] = text, ["content"] = content };

    private JsonObject Describe(Operation operation)
    {
        var hasBody = operation.Method is "POST" or "PUT";
        var (fields, parameters) = (SchemaOf(operation.Input)["properties"]?.AsObject() ?? [], new JsonArray());
        foreach (var (name, schema) in fields.ToList())
        {
            var isInPath = operation.Path.Contains($"{{{name}}}", StringComparison.Ordinal);
            if (isInPath || !hasBody)
            {
                fields.Remove(name);
                parameters.Add((JsonNode)new JsonObject
                {
                    ["name"] = name,
                    ["in"] = isInPath ? "path" : "query",
                    ["required"] = isInPath,
                    ["schema"] = schema,
                });
            }
        }

        JsonObject described = new()
        {
            ["operationId"] = operation.Method.ToLowerInvariant()
                + string.Concat(operation.ApiPath["/api".Length..].Select(c => char.IsLetter(c) ? $"{c}" : c == '/' ? "_" : "")),
            ["summary"] = operation.Summary + (operation.Access == Access.Admin ? " For administrators." : ""),
            ["parameters"] = parameters,
            ["responses"] = new JsonObject
            {
                ["200"] = Response("Success.", operation.Output is { } output
                    ? Content("application/json", Reference(output))
                    : Content(operation.MediaType!, new JsonObject())),
                ["default"] = Response("A problem document.", Content("application/problem+json", Reference(typeof(Problem)))),
            },
        };
        if (fields.Count > 0)
        {
            described["requestBody"] = new JsonObject { ["content"] = Bodies(operation, fields) };
        }

        return described;
    }

    private static JsonObject Bodies(Operation operation, JsonObject fields)
    {
        var content = Content("application/json", new JsonObject { ["type"] = "object", ["properties"] = fields.DeepClone() });
        if (operation.TakesUploads)
        {
            var form = content["multipart/form-data"] = content["application/json"]!.DeepClone();
            form["schema"]!["properties"]!["file"] = new JsonObject { ["type"] = "string", ["format"] = "binary" };
        }

        return content;
    }

    private JsonObject Reference(Type type)
    {
        schemas[NameOf(type)] ??= SchemaOf(type);
        return new() { ["$ref"] = $"#/components/schemas/{NameOf(type)}" };
    }

    // The exporter's references start from the schema, and here they must start from the document.
    private JsonNode SchemaOf(Type type) => JsonNode.Parse(routes.Json
        .GetJsonSchemaAsNode(type, new() { TreatNullObliviousAsNonNullable = true, TransformSchemaNode = JsonStyle.Describe })
        .ToJsonString(JsonSerializerOptions.Default)
        .Replace("\"$ref\":\"#", $"\"$ref\":\"#/components/schemas/{NameOf(type)}", StringComparison.Ordinal))!;
}
