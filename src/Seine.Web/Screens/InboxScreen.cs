using Seine.Alerts;
using Seine.Web.Markup;
using Seine.Web.Routing;
using static Seine.Web.Markup.Forms;
using static Seine.Web.Markup.Parts;

namespace Seine.Web.Screens;

internal sealed record InboxInput(string? Owner = null, InboxOrder Order = InboxOrder.Time, bool Unread = false, int Skip = 0);

internal sealed record AlertInput(string Id = "", string? Owner = null, bool IsRead = true);

internal sealed record OwnerInput(string? Owner = null);

internal sealed record InboxEntry(Alert Alert, bool IsRead);

internal static class InboxScreen
{
    private const int MostOwnersListed = 50;

    public static void Map(RouteTable routes)
    {
        routes.Get<InboxInput, Paged<InboxEntry>>("/inbox", "An owner's alerts.", Read, Show);
        routes.Add<AlertInput, Done>(
            "PUT", "/inbox/{id}", "Marks an alert as read, or as not read.",
            (call, input) => Found(call.Desk.Alerts.MarkRead(call.Owner(input.Owner), input.Id, input.IsRead), "Marked."), Back);
        routes.Add<AlertInput, Done>(
            "DELETE", "/inbox/{id}", "Deletes an alert.",
            (call, input) => Found(call.Desk.Alerts.Delete(call.Owner(input.Owner), input.Id), "Deleted."), Back);
        routes.Add<OwnerInput, Done>(
            "POST", "/inbox/read", "Marks all alerts as read.",
            (call, input) => new($"Marked {Count(call.Desk.Alerts.MarkAllRead(call.Owner(input.Owner)), "alert")}."), Back);
        routes.Download<OwnerInput>(
            "/inbox/feed", "An owner's alerts as an Atom feed.", "application/atom+xml",
            (call, input, body) => call.Desk.Alerts.WriteFeed(call.Owner(input.Owner), body));
    }

    private static Done Found(bool wasThere, string message) => wasThere ? new(message) : throw Refusal.NoSuch("alert");

    // Each button carries the list's query, so the list comes back as it was.
    private static Screen Back<T>(Call call, T input, Done done) => Screen.GoTo($"/inbox{call.Http.Request.QueryString}");

    private static Paged<InboxEntry> Read(Call call, InboxInput input) => Paged.Of(input.Skip, skip => call.Desk.Alerts
        .Inbox(
            call.Owner(input.Owner), new() { Order = input.Order, UnreadOnly = input.Unread, Skip = skip, Take = Paged.Size + 1 })
        .Select(alert => new InboxEntry(alert, alert.IsRead)));

    private static Screen Show(Call call, InboxInput input, Paged<InboxEntry> inbox)
    {
        var query = $"{call.Http.Request.QueryString}";
        Html Chip(string label, InboxInput to, bool isOn) => $"""
            <a class="chip" {If(isOn, $"aria-current=\"true\"")} href="{Href(
                "/inbox", ("owner", to.Owner), ("order", Word(to.Order)), ("unread", to.Unread ? "true" : null))}">{label}</a>
            """;

        var owners = call.IsAdmin ? call.Desk.Alerts.Owners().Union([call.Owner(null)]).Take(MostOwnersListed).ToList() : [];
        return WatchScreens.Frame(
            "Inbox", "What your watches found, and who copied your originals.", input.Owner,
            If(inbox.Items.Count > 0, Button("Mark all as read", "/inbox/read" + query)), Live("inbox", $"""
            <div class="row"><span class="quiet">Sort by</span>
            {Each(Enum.GetValues<InboxOrder>(), order => Chip($"{order}", input with { Order = order }, order == input.Order))}
            {Chip("Unread only", input with { Unread = !input.Unread }, input.Unread)}
            {If(owners.Count > 1, $"""
                <span class="quiet">Owner</span>
                {Each(owners, owner => Chip(owner, input with { Owner = owner }, owner == call.Owner(input.Owner)))}
                """)}</div>
            {If(inbox.Items.Count == 0, $"""
                <section class="card">{Nothing("No alerts", "When a watched page changes, you are told here.")}</section>
                """)}
            {Each(inbox.Items, entry => Item(entry.Alert, query))}{inbox.Links(call)}
            """));
    }

    private static Html Item(Alert alert, string query) => $"""
        <article class="card alert {(alert.IsRead ? "read" : "unread")}">
        <header><div>{PageLink(alert.Url, alert.Title)}</div><div class="row tight">
        <form method="post" action="/inbox/{alert.Id}{query}" class="inline">{Hidden("is_read", $"{!alert.IsRead}")}
        <button class="small">{(alert.IsRead ? "Mark as unread" : "Mark as read")}</button></form>
        {Button("Delete", $"/inbox/{alert.Id}/delete{query}", "small")}</div></header>
        {If(alert.Diff.Count > 0, Diff(alert.Diff), $"""<p dir="auto">{alert.Summary}</p>""")}
        <div class="row tight quiet">{Badge(Word(alert.Kind), alert.Kind is AlertKind.New or AlertKind.Updated ? "good" : "warn")}
        {If(alert.Urgency == Urgency.High, Badge("urgent", "bad"))}{Each(alert.Keywords, keyword => Badge(keyword))}
        <span>relevance {alert.Relevance} · {When(alert.At)}</span></div></article>
        """;
}
