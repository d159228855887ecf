using Microsoft.AspNetCore.Routing.Patterns;
using Seine.Web.Requests;
using Seine.Web.Screens;

namespace Seine.Web;

/// <summary>
/// Every route. A browser finds an endpoint at its path, and a program under <c>/api</c>. Both run the same handler, so a rule
/// cannot hold for one and not the other.
/// </summary>
internal static class Routes
{
    public static void Map(WebApplication app)
    {
        var (ui, api) = (app.MapGroup("").ExcludeFromDescription(), app.MapGroup("/api"));
        ((IEndpointConventionBuilder)ui).Add(UseFormMethods);
        Assets.Map(app);
        OverviewScreen.Map(ui, "/");
        OverviewScreen.Map(api, "/status");
        foreach (var group in new[] { ui, api })
        {
            ((IEndpointConventionBuilder)group).Add(AllowHead);
            CrawlScreens.Map(group);
            ListScreens.Map(group);
            SearchScreen.Map(group);
            PageScreens.Map(group);
            PageHistoryScreens.Map(group);
            DuplicateScreens.Map(group);
            SiteScreens.Map(group);
            SiteProfileScreen.Map(group);
            WatchScreens.Map(group);
            InboxScreen.Map(group);
            NotificationScreen.Map(group);
            CopyScreens.Map(group);
            AccountScreens.Map(group);
            ApiDocument.Map(group);
        }

        PageHistoryScreens.MapUiOnly(ui);
        WatchScreens.MapUiOnly(ui);
        CopyScreens.MapUiOnly(ui);
        AccountScreens.MapUiOnly(ui);
        ApiScreen.MapUiOnly(ui);
    }

    private static string MethodOf(EndpointBuilder endpoint) =>
        endpoint.Metadata.OfType<IHttpMethodMetadata>().Last().HttpMethods[0];

    private static void AllowHead(EndpointBuilder endpoint)
    {
        if (MethodOf(endpoint) == "GET")
        {
            endpoint.Metadata.Add(new HttpMethodMetadata(["GET", "HEAD"]));
        }
    }

    /// <summary>An HTML form can only post, so it deletes at the path with <c>/delete</c> added.</summary>
    private static void UseFormMethods(EndpointBuilder endpoint)
    {
        if (MethodOf(endpoint) == "DELETE" && endpoint is RouteEndpointBuilder route)
        {
            route.RoutePattern = RoutePatternFactory.Parse($"{route.RoutePattern.RawText}/delete");
        }

        if (MethodOf(endpoint) != "GET")
        {
            endpoint.Metadata.Add(new HttpMethodMetadata(["POST"]));
        }
    }
}
