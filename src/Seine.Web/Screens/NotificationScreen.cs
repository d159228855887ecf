using Seine.Alerts;
using Seine.Units;
using Seine.Web.Markup;
using Seine.Web.Requests;
using static Seine.Web.Markup.Components;
using static Seine.Web.Markup.Forms;

namespace Seine.Web.Screens;

/// <summary>Each threshold is a relevance.</summary>
internal sealed record NotificationSettings(
    string Owner, int InboxThreshold, int? FeedThreshold, string? Webhook, int WebhookThreshold, string? WebhookKeyVariable,
    string? Email, int EmailThreshold, string? EmailDigest, string? Phone, int PhoneThreshold);

/// <param name="Pending">The alerts that a receiver has not taken yet.</param>
internal sealed record NotificationState(NotificationSettings Settings, bool CanMail, IReadOnlyList<PendingAlerts> Pending);

internal static class NotificationScreen
{
    public static void Map(IEndpointRouteBuilder app)
    {
        app.MapGet("/notifications", Get).WithSummary("Where an owner's alerts go.");
        app.MapPut("/notifications", Save).WithSummary("Replaces an owner's notification settings.");
    }

    private static Reply<NotificationState> Get(RequestContext context, string? owner) =>
        new(Read(context, context.Owner(owner)), state => Show(owner, state));

    private static NotificationState Read(RequestContext context, string owner)
    {
        var alerts = context.Folder.Alerts;
        var own = alerts.NotificationsOf(owner);
        var settings = new NotificationSettings(
            owner, own.InboxThreshold, own.FeedThreshold, own.Webhook?.Url, own.Webhook?.Threshold ?? 0, own.Webhook?.KeyVariable,
            own.Email?.Address, own.Email?.Threshold ?? 0, own.Email?.Digest is { } digest ? Durations.Exact(digest) : null,
            own.Phone?.Address, own.Phone?.Threshold ?? 0);
        return new(settings, alerts.MailServer is not null, alerts.Pending(owner));
    }

    /// <summary>Takes all of an owner's settings: a channel that is left out is turned off.</summary>
    private static Reply<NotificationState> Save(
        RequestContext context, string? owner = null, int inboxThreshold = 0, int? feedThreshold = null, string? webhook = null,
        int webhookThreshold = 0, string? webhookKeyVariable = null, string? email = null, int emailThreshold = 0,
        string? emailDigest = null, string? phone = null, int phoneThreshold = 0)
    {
        var name = context.Owner(owner);
        var old = context.Folder.Alerts.NotificationsOf(name);

        // An administrator's edit does not lend their trust to a URL that a member chose.
        var isTrusted = context.IsAdmin
            && (old.Webhook is not { MayReachPrivate: false } || old.Webhook.Url != webhook?.Trim());
        context.Folder.Alerts.SetNotifications(name, new()
        {
            InboxThreshold = inboxThreshold,
            FeedThreshold = feedThreshold,
            Webhook = webhook is null ? null : new(webhook.Trim())
            {
                Threshold = webhookThreshold,
                KeyVariable = webhookKeyVariable,
                MayReachPrivate = isTrusted,
            },
            Email = email is null ? null : new(email.Trim())
            {
                Threshold = emailThreshold,
                Digest = emailDigest is null ? null : Durations.Parse(emailDigest),
            },
            Phone = phone is null ? null : new(phone.Trim())
            {
                Threshold = phoneThreshold,
                Digest = old.Phone?.Digest,
            },
        });
        return new(Read(context, name), _ => Screen.GoTo(Href("/notifications", ("owner", owner)), "Saved."));
    }

    private static Screen Show(string? owner, NotificationState state)
    {
        static Html Threshold(string name, int? value, string hint = "") =>
            Field("Least relevance", name, $"{value}", hint, "number");

        static Html Group(string name, Html fields) =>
            $"""<fieldset><legend>{name}</legend><div class="fields">{fields}</div></fieldset>""";

        var own = state.Settings;
        return WatchScreens.Frame(
            "Notifications", "Each channel takes the alerts whose relevance, from 0 to 100, reaches its threshold.", owner,
            $"""<a class="button" href="{Href("/inbox/feed", ("owner", owner))}">Atom feed</a>""", $"""
            {Each(state.Pending.Where(route => route.Problem is not null && route.Count > route.Failed), route => Note(
                $"Waiting to go by {route.Channel}: {Count(route.Count - route.Failed, "alert")} ({route.Problem}).", "bad"))}
            {Each(state.Pending.Where(route => route.Failed > 0), route => Note(
                $"Failed to go by {route.Channel}: {Count(route.Failed, "alert")} ({route.Problem}). Save to retry.", "bad"))}
            <section class="card">{Form("/notifications", $"""
                {Hidden("owner", owner)}{Group("Inbox", Threshold("inbox_threshold", own.InboxThreshold))}
                {Group("Atom feed", Threshold("feed_threshold", own.FeedThreshold, "Left empty, the feed is the inbox."))}
                {Group("Webhook", $"""
                    {Field("URL", "webhook", own.Webhook, "Each alert is posted as JSON.")}
                    {Threshold("webhook_threshold", own.WebhookThreshold)}
                    {Field("Signing key", "webhook_key_variable", own.WebhookKeyVariable, "An environment variable's name.")}
                    """)}
                {Group("Email", $"""
                    {Field("Address", "email", own.Email, state.CanMail ? "" : "Mail needs a server: 'seine watch smtp'.")}
                    {Threshold("email_threshold", own.EmailThreshold)}
                    {Field("Digest", "email_digest", own.EmailDigest, "Gather for this long, as 1d.")}
                    """)}
                {Group("Phone", $"""
                    {Field("Gateway address", "phone", own.Phone, "Mail of at most 160 characters.")}
                    {Threshold("phone_threshold", own.PhoneThreshold)}
                    """)}
                <div class="row"><button class="primary">Save</button></div>
                """)}</section>
            """);
    }
}
