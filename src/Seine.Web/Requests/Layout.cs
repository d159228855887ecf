using System.Text;
using Seine.Web.Markup;
using static Seine.Web.Markup.Components;

namespace Seine.Web.Requests;

/// <summary>The frame around every screen.</summary>
internal static class Layout
{
    // An area is known by the first segments of its paths. The menu links to the first.
    private static readonly (string Name, string[] Segments)[] Areas =
    [
        ("Overview", ["", "hosts", "pages", "changes"]), ("Search", ["search", "page"]),
        ("Duplicates", ["duplicates", "mirrors", "compare"]), ("Sites", ["sites"]),
        ("Watches", ["watches", "inbox", "notifications"]), ("Copies", ["copies"]),
    ];

    public static Task WriteAsync(RequestContext context, Screen screen)
    {
        var (http, noteCookie) = (context.Http, AccessControl.CookieName(context.Http, "note"));
        if (screen.Location is { } location)
        {
            if (screen.Title.Length > 0)
            {
                http.Response.Cookies.Append(
                    noteCookie, Alerts.Alert.OneLine(screen.Title, 300),
                    AccessControl.CookieOptionsFor(http, TimeSpan.FromSeconds(30)));
            }

            http.Response.StatusCode = context.WantsFragment ? 200 : 303;
            http.Response.Headers.Location = location;
            return Task.CompletedTask;
        }

        var note = context.WantsFragment ? null : http.Request.Cookies[noteCookie];
        if (note is not null)
        {
            http.Response.Cookies.Delete(noteCookie);
        }

        var bytes = Encoding.UTF8.GetBytes((context.WantsFragment ? screen.Body : Frame(context, screen, note)).ToString());
        (http.Response.ContentType, http.Response.ContentLength) = ("text/html; charset=utf-8", bytes.Length);
        return http.Response.Body.WriteAsync(bytes).AsTask();
    }

    private static Html Frame(RequestContext context, Screen screen, string? note) => $"""
        <!doctype html>
        <html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
        <meta name="color-scheme" content="light dark"><title>{screen.Title} · Seine</title>
        <link rel="icon" href="{Assets.Icon.Href}"><link rel="stylesheet" href="{Assets.Style.Href}">
        <script src="{Assets.Script.Href}" defer></script></head>
        <body><a class="skip" href="#main">Skip to the content</a>
        <header class="bar"><div><a class="brand" href="/"><img src="{Assets.Icon.Href}" alt="" width="26" height="26">Seine</a>
        {With(context.Caller, caller => Menu(context, caller.Name))}</div></header>
        <main id="main" class="stack" tabindex="-1">{With(note, text => Note(text, "good"))}{screen.Body}</main>
        <div id="toast" aria-live="polite"></div></body></html>
        """;

    private static Html Menu(RequestContext context, string name)
    {
        var segment = $"{context.Http.Request.Path}/".Split('/')[1];
        var unread = context.Folder.Alerts.Count(name, unreadOnly: true);
        return $"""
            <nav aria-label="Areas">{Each(Areas, area => $"""
                <a href="/{area.Segments[0]}"{If(area.Segments.Contains(segment), $" aria-current=\"page\"")}>{area.Name}</a>
                """)}</nav>
            <nav class="personal" aria-label="Yours">
            <a href="/inbox">Inbox{If(unread > 0, $""" <span class="badge count">{unread:N0}</span>""")}</a>
            <a href="/reference">API</a>{If(context.NeedsLogin, $"""<a href="/account">{name}</a>""")}</nav>
            """;
    }
}
