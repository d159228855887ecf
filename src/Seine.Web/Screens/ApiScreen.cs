using Microsoft.AspNetCore.Http.Metadata;
using Microsoft.AspNetCore.Mvc;
using Seine.Web.Markup;
using Seine.Web.Requests;
using static Seine.Web.Markup.Components;

namespace Seine.Web.Screens;

/// <summary>The API, listed for people.</summary>
internal static class ApiScreen
{
    public static void MapUiOnly(IEndpointRouteBuilder app) => app.MapGet("/reference", Show);

    private static Screen Show([FromServices] EndpointDataSource routes)
    {
        var api = routes.Endpoints.OfType<RouteEndpoint>()
            .Where(route => route.RoutePattern.RawText!.StartsWith("/api/", StringComparison.Ordinal))
            .OrderBy(route => route.RoutePattern.RawText, StringComparer.Ordinal);
        return new("API", $"""
            {Heading("API", "All that these screens do, as JSON. With accounts, send 'Authorization: Bearer TOKEN'.", $"""
                <a class="button" href="/api/openapi.json">OpenAPI document</a>
                """)}
            <section class="card">{Table([.. api], "Request|Does", Cells, Html.Empty)}</section>
            """);
    }

    private static Html[] Cells(RouteEndpoint route)
    {
        var method = route.Metadata.GetRequiredMetadata<IHttpMethodMetadata>().HttpMethods[0];
        var summary = route.Metadata.GetRequiredMetadata<IEndpointSummaryMetadata>().Summary;
        return
        [
            $"""
            {Badge(method, method switch { "GET" => "good", "DELETE" => "bad", _ => "warn" })}
            <code>{route.RoutePattern.RawText}</code>
            """,
            $"""
            {summary} {If(route.Metadata.GetMetadata<AdminOnly>() is not null, Badge("administrators"))}
            <div class="url">{string.Join(", ", RequestFields.Of(route.Metadata).Keys)}</div>
            """,
        ];
    }
}
