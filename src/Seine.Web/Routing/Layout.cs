using System.Text;
using Seine.Web.Markup;
using static Seine.Web.Markup.Parts;

namespace Seine.Web.Routing;

/// <summary>The frame around every screen.</summary>
internal static class Layout
{
    // An area is known by the first segments of its paths. The first is its front door.
    private static readonly (string Name, string[] Segments)[] Areas =
    [
        ("Overview", ["", "hosts", "pages", "changes"]), ("Search", ["search", "page"]),
        ("Duplicates", ["duplicates", "mirrors", "compare"]), ("Sites", ["sites"]),
        ("Watches", ["watches", "inbox", "notifications"]), ("Copies", ["copies"]),
    ];

    public static Task WriteAsync(Call call, Screen screen)
    {
        var (http, noteCookie) = (call.Http, Gate.CookieName(call.Http, "note"));
        if (screen.Location is { } location)
        {
            if (screen.Title.Length > 0)
            {
                http.Response.Cookies.Append(
                    noteCookie, Alerts.Alert.OneLine(screen.Title, 300), Gate.CookieRules(http, TimeSpan.FromSeconds(30)));
            }

            http.Response.StatusCode = call.WantsFragment ? 200 : 303;
            http.Response.Headers.Location = location;
            return Task.CompletedTask;
        }

        var note = call.WantsFragment ? null : http.Request.Cookies[noteCookie];
        if (note is not null)
        {
            http.Response.Cookies.Delete(noteCookie);
        }

        var bytes = Encoding.UTF8.GetBytes((call.WantsFragment ? screen.Body : Frame(call, screen, note)).ToString());
        (http.Response.ContentType, http.Response.ContentLength) = ("text/html; charset=utf-8", bytes.Length);
        return http.Response.Body.WriteAsync(bytes).AsTask();
    }

    private static Html Frame(Call call, Screen screen, string? note) => $"""
        <!doctype html>
        <html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
        <meta name="color-scheme" content="light dark"><title>{screen.Title} · Seine</title>
        <link rel="icon" href="{Assets.Icon.Href}"><link rel="stylesheet" href="{Assets.Style.Href}">
        <script src="{Assets.Script.Href}" defer></script></head>
        <body><a class="skip" href="#main">Skip to the content</a>
        <header class="bar"><div><a class="brand" href="/"><img src="{Assets.Icon.Href}" alt="" width="26" height="26">Seine</a>
        {With(call.Caller, caller => Menu(call, caller.Name))}</div></header>
        <main id="main" class="stack" tabindex="-1">{With(note, text => Note(text, "good"))}{screen.Body}</main>
        <div id="toast" aria-live="polite"></div></body></html>
        """;

    private static Html Menu(Call call, string name)
    {
        var (segment, unread) = ($"{call.Http.Request.Path}/".Split('/')[1], call.Desk.Alerts.Count(name, unreadOnly: true));
        return $"""
            <nav aria-label="Areas">{Each(Areas, area => $"""
                <a href="/{area.Segments[0]}"{If(area.Segments.Contains(segment), $" aria-current=\"page\"")}>{area.Name}</a>
                """)}</nav>
            <nav class="personal" aria-label="Yours">
            <a href="/inbox">Inbox{If(unread > 0, $""" <span class="badge count">{unread:N0}</span>""")}</a>
            <a href="/reference">API</a>{If(call.NeedsLogin, $"""<a href="/account">{name}</a>""")}</nav>
            """;
    }
}
