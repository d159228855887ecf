using System.Text;
using System.Text.Json;
using Microsoft.AspNetCore.Http.Metadata;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;

namespace Seine.Web.Requests;

/// <summary>The OpenAPI document: what ASP.NET Core cannot read from the endpoints themselves.</summary>
internal static class ApiDocument
{
    private const string Name = "v1";

    // MapOpenApi would leave its own address out of the document.
    public static void Map(IEndpointRouteBuilder app) =>
        app.MapGet("/openapi.json", GetAsync).Produces<Stream>().WithSummary("This API as an OpenAPI document.");

    public static void AddServices(IServiceCollection services) =>
        services.AddOpenApi(Name).AddOptions<OpenApiOptions>(Name).Configure<EndpointDataSource>(Configure);

    private static void Configure(OpenApiOptions options, EndpointDataSource routes)
    {
        // Only whole answers are named. A named schema would lose its null where it is a get-only property.
        var answers = routes.Endpoints.SelectMany(route => route.Metadata.OfType<IProducesResponseTypeMetadata>())
            .Select(answer => answer.Type).Where(type => type != typeof(Stream)).ToHashSet();
        options.CreateSchemaReferenceId = json => answers.Contains(json.Type) ? NameOf(json.Type) : null;
        options.ShouldInclude = endpoint => endpoint.HttpMethod != "HEAD";
        options.AddSchemaTransformer(JsonFormat.DescribeAsync).AddOperationTransformer(DescribeAsync);
        options.AddDocumentTransformer((document, _, _) =>
        {
            var version = typeof(ApiDocument).Assembly.GetName().Version!.ToString(3);
            document.Info = new() { Title = "Seine", Description = "Reads and steers one crawl folder.", Version = version };
            document.AddComponent("token", new OpenApiSecurityScheme { Type = SecuritySchemeType.Http, Scheme = "bearer" });
            document.Security = [new() { [new("token", document)] = [] }, []];
            (document.Servers, document.Tags) = (null, null);
            return Task.CompletedTask;
        });
    }

    private static async Task<Download> GetAsync([FromKeyedServices(Name)] IOpenApiDocumentProvider provider)
    {
        var json = await (await provider.GetOpenApiDocumentAsync()).SerializeAsJsonAsync(OpenApiSpecVersion.OpenApi3_1);
        return new("application/json", body => body.Write(Encoding.UTF8.GetBytes(json)));
    }

    private static string NameOf(Type type) => type.IsGenericType ? type.GenericTypeArguments[0].Name + "List" : type.Name;

    private static async Task DescribeAsync(
        OpenApiOperation operation, OpenApiOperationTransformerContext context, CancellationToken cancellation)
    {
        var (method, path) = (context.Description.HttpMethod!, context.Description.RelativePath!["api".Length..]);
        var metadata = context.Description.ActionDescriptor.EndpointMetadata;
        operation.OperationId =
            method.ToLowerInvariant() + string.Concat(path.Where(c => char.IsLetter(c) || c == '/')).Replace('/', '_');
        operation.Summary += metadata.OfType<AdminOnly>().Any() ? " For administrators." : "";
        operation.Tags = null;
        var problem = await context.GetOrCreateSchemaAsync(typeof(Problem), null, cancellation);
        context.Document!.AddComponent(nameof(Problem), problem);
        operation.Responses!["default"] = new OpenApiResponse
        {
            Description = "A problem document.",
            Content = Content("application/problem+json", new OpenApiSchemaReference(nameof(Problem), context.Document)),
        };

        // The fields of a POST or a PUT are bound from the query, and belong in its body: see RequestFields.
        Dictionary<string, IOpenApiSchema> fields = [];
        foreach (var parameter in operation.Parameters?.Cast<OpenApiParameter>().ToList() ?? [])
        {
            parameter.Name = JsonNamingPolicy.SnakeCaseLower.ConvertName(parameter.Name!);
            parameter.Required = parameter.In == ParameterLocation.Path;
            if (method is "POST" or "PUT" && parameter.In == ParameterLocation.Query)
            {
                operation.Parameters!.Remove(parameter);
                fields[parameter.Name] = parameter.Schema!;
                (parameter.Schema as OpenApiSchema)?.Type |= JsonSchemaType.Null;
            }
        }

        var content = Content("application/json", ObjectOf(fields));
        if (metadata.OfType<IRequestSizeLimitMetadata>().Any())
        {
            var file = new OpenApiSchema { Type = JsonSchemaType.String, Format = "binary" };
            content["multipart/form-data"] = new() { Schema = ObjectOf(new(fields) { ["file"] = file }) };
        }

        operation.RequestBody = fields.Count > 0 ? new OpenApiRequestBody { Content = content } : null;
    }

    private static OpenApiSchema ObjectOf(Dictionary<string, IOpenApiSchema> properties) =>
        new() { Type = JsonSchemaType.Object, Properties = properties };

    private static Dictionary<string, OpenApiMediaType> Content(string mediaType, IOpenApiSchema schema) =>
        new() { [mediaType] = new() { Schema = schema } };
}
