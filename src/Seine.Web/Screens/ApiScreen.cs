using System.Text.Json;
using Seine.Web.Markup;
using Seine.Web.Routing;
using static Seine.Web.Markup.Parts;

namespace Seine.Web.Screens;

/// <summary>The API, described for programs and for people.</summary>
internal static class ApiScreen
{
    public static void Map(RouteTable routes)
    {
        routes.Download<NoInput>("/openapi.json", "This API as an OpenAPI document.", "application/json", (_, _, body) =>
        {
            using var writer = new Utf8JsonWriter(body, new() { Indented = true });
            new OpenApi(routes).Document().WriteTo(writer);
        });
        routes.Get<NoInput, Done>("/reference", "", (_, _) => new(""), (_, _, _) => new("API", $"""
            {Heading("API", "All that these screens do, as JSON. With accounts, send 'Authorization: Bearer TOKEN'.", $"""
                <a class="button" href="/api/openapi.json">OpenAPI document</a>
                """)}
            <section class="card">{Table([.. routes.Api], "Request|Does", one => Cells(routes, one), Html.Empty)}</section>
            """)).IsInApi = false;
    }

    private static Html[] Cells(RouteTable routes, Operation operation) =>
    [
        $"""
        {Badge(operation.Method, operation.Method switch { "GET" => "good", "DELETE" => "bad", _ => "warn" })}
        <code>{operation.ApiPath}</code>
        """,
        $"""
        {operation.Summary} {If(operation.Access == Access.Admin, Badge("administrators"))}
        <div class="url">{string.Join(", ", routes.Json.GetTypeInfo(operation.Input).Properties.Select(one => one.Name))}</div>
        """,
    ];
}
