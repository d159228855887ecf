using Seine.Alerts;
using Seine.Web.Markup;
using Seine.Web.Requests;
using static Seine.Web.Markup.Components;
using static Seine.Web.Markup.Forms;

namespace Seine.Web.Screens;

internal sealed record InboxView(string? Owner, InboxOrder Order, bool Unread);

internal sealed record InboxEntry(Alert Alert, bool IsRead);

internal static class InboxScreen
{
    private const int MostOwnersListed = 50;
    private const string Atom = "application/atom+xml";

    public static void Map(IEndpointRouteBuilder app)
    {
        app.MapGet("/inbox", List).WithSummary("An owner's alerts.");
        app.MapPut("/inbox/{id}", Mark).WithSummary("Marks an alert as read, or as not read.");
        app.MapDelete("/inbox/{id}", Delete).WithSummary("Deletes an alert.");
        app.MapPost("/inbox/read", MarkAll).WithSummary("Marks all alerts as read.");
        app.MapGet("/inbox/feed", GetFeed).Produces<Stream>(200, Atom).WithSummary("An owner's alerts as an Atom feed.");
    }

    private static Reply<Paged<InboxEntry>> List(
        RequestContext context, string? owner, InboxOrder order = InboxOrder.Time, bool unread = false, int skip = 0) => new(
        Paged.Of(skip, from => context.Folder.Alerts
            .Inbox(context.Owner(owner), new() { Order = order, UnreadOnly = unread, Skip = from, Take = Paged.Size + 1 })
            .Select(alert => new InboxEntry(alert, alert.IsRead))),
        inbox => Show(context, new(owner, order, unread), inbox));

    private static Reply<Done> Mark(RequestContext context, string id, string? owner, bool isRead = true) =>
        context.Folder.Alerts.MarkRead(context.Owner(owner), id, isRead)
            ? BackToList(context, "Marked.")
            : throw HttpStatusException.NotFound("alert");

    // isRead has no effect here. Clients may send it, so it is not refused.
    private static Reply<Done> Delete(RequestContext context, string id, string? owner, bool isRead = true) =>
        context.Folder.Alerts.Delete(context.Owner(owner), id)
            ? BackToList(context, "Deleted.")
            : throw HttpStatusException.NotFound("alert");

    private static Reply<Done> MarkAll(RequestContext context, string? owner) =>
        BackToList(context, $"Marked {Count(context.Folder.Alerts.MarkAllRead(context.Owner(owner)), "alert")}.");

    private static Download GetFeed(RequestContext context, string? owner) =>
        new(Atom, body => context.Folder.Alerts.WriteFeed(context.Owner(owner), body));

    // Each button carries the list's query, so the list comes back as it was.
    private static Reply<Done> BackToList(RequestContext context, string message) =>
        new(new(message), _ => Screen.GoTo($"/inbox{context.Http.Request.QueryString}"));

    private static Screen Show(RequestContext context, InboxView view, Paged<InboxEntry> inbox)
    {
        var query = $"{context.Http.Request.QueryString}";
        Html Chip(string label, InboxView to, bool isOn) => $"""
            <a class="chip" {If(isOn, $"aria-current=\"true\"")} href="{Href(
                "/inbox", ("owner", to.Owner), ("order", Word(to.Order)), ("unread", to.Unread ? "true" : null))}">{label}</a>
            """;

        var owners = context.IsAdmin
            ? context.Folder.Alerts.Owners().Union([context.Owner(null)]).Take(MostOwnersListed).ToList()
            : [];
        return WatchScreens.Frame(
            "Inbox", "What your watches found, and who copied your originals.", view.Owner,
            If(inbox.Items.Count > 0, Button("Mark all as read", "/inbox/read" + query)), Live("inbox", $"""
            <div class="row"><span class="quiet">Sort by</span>
            {Each(Enum.GetValues<InboxOrder>(), order => Chip($"{order}", view with { Order = order }, order == view.Order))}
            {Chip("Unread only", view with { Unread = !view.Unread }, view.Unread)}
            {If(owners.Count > 1, $"""
                <span class="quiet">Owner</span>
                {Each(owners, owner => Chip(owner, view with { Owner = owner }, owner == context.Owner(view.Owner)))}
                """)}</div>
            {If(inbox.Items.Count == 0, $"""
                <section class="card">{EmptyState("No alerts", "When a watched page changes, you are told here.")}</section>
                """)}
            {Each(inbox.Items, entry => Item(entry.Alert, query))}{inbox.Links(context)}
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
