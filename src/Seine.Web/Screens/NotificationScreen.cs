using Seine.Alerts;
using Seine.Units;
using Seine.Web.Markup;
using Seine.Web.Routing;
using static Seine.Web.Markup.Forms;
using static Seine.Web.Markup.Parts;

namespace Seine.Web.Screens;

/// <summary>All of an owner's settings: a channel that is left out is turned off. Each threshold is a relevance.</summary>
internal sealed record NotificationInput(
    string? Owner = null, int InboxThreshold = 0, int? FeedThreshold = null, string? Webhook = null, int WebhookThreshold = 0,
    string? WebhookKeyVariable = null, string? Email = null, int EmailThreshold = 0, string? EmailDigest = null,
    string? Phone = null, int PhoneThreshold = 0);

/// <param name="Pending">The alerts that a receiver has not taken yet.</param>
internal sealed record NotificationState(NotificationInput Settings, bool CanMail, IReadOnlyList<PendingAlerts> Pending);

internal static class NotificationScreen
{
    public static void Map(RouteTable routes)
    {
        routes.Get<OwnerInput, NotificationState>("/notifications", "Where an owner's alerts go.", Read, Show);
        routes.Add<NotificationInput, NotificationState>(
            "PUT", "/notifications", "Replaces an owner's notification settings.", Save,
            (_, input, _) => Screen.GoTo(Href("/notifications", ("owner", input.Owner)), "Saved."));
    }

    private static NotificationState Read(Call call, OwnerInput input)
    {
        var (owner, alerts) = (call.Owner(input.Owner), call.Desk.Alerts);
        var own = alerts.NotificationsOf(owner);
        var settings = new NotificationInput(
            owner, own.InboxThreshold, own.FeedThreshold, own.Webhook?.Url, own.Webhook?.Threshold ?? 0, own.Webhook?.KeyVariable,
            own.Email?.Address, own.Email?.Threshold ?? 0, own.Email?.Digest is { } digest ? Durations.Exact(digest) : null,
            own.Phone?.Address, own.Phone?.Threshold ?? 0);
        return new(settings, alerts.MailServer is not null, alerts.Pending(owner));
    }

    private static NotificationState Save(Call call, NotificationInput input)
    {
        var owner = call.Owner(input.Owner);
        var old = call.Desk.Alerts.NotificationsOf(owner);

        // An administrator's edit does not lend their trust to a URL that a member chose.
        var isTrusted = call.IsAdmin
            && (old.Webhook is not { MayReachPrivate: false } || old.Webhook.Url != input.Webhook?.Trim());
        call.Desk.Alerts.SetNotifications(owner, new()
        {
            InboxThreshold = input.InboxThreshold,
            FeedThreshold = input.FeedThreshold,
            Webhook = input.Webhook is null ? null : new(input.Webhook.Trim())
            {
                Threshold = input.WebhookThreshold,
                KeyVariable = input.WebhookKeyVariable,
                MayReachPrivate = isTrusted,
            },
            Email = input.Email is null ? null : new(input.Email.Trim())
            {
                Threshold = input.EmailThreshold,
                Digest = input.EmailDigest is null ? null : Durations.Parse(input.EmailDigest),
            },
            Phone = input.Phone is null ? null : new(input.Phone.Trim())
            {
                Threshold = input.PhoneThreshold,
                Digest = old.Phone?.Digest,
            },
        });
        return Read(call, new(owner));
    }

    private static Screen Show(Call call, OwnerInput input, NotificationState state)
    {
        static Html Least(string name, int? value, string hint = "") =>
            Field("Least relevance", name, $"{value}", hint, "number");

        static Html Group(string name, Html fields) =>
            $"""<fieldset><legend>{name}</legend><div class="fields">{fields}</div></fieldset>""";

        var own = state.Settings;
        return WatchScreens.Frame(
            "Notifications", "Each channel takes the alerts whose relevance, from 0 to 100, reaches its threshold.", input.Owner,
            $"""<a class="button" href="{Href("/inbox/feed", ("owner", input.Owner))}">Atom feed</a>""", $"""
            {Each(state.Pending.Where(route => route.Problem is not null), route =>
                Note($"Waiting to go by {route.Channel}: {Count(route.Count, "alert")} ({route.Problem}).", "bad"))}
            <section class="card">{Form("/notifications", $"""
                {Hidden("owner", input.Owner)}{Group("Inbox", Least("inbox_threshold", own.InboxThreshold))}
                {Group("Atom feed", Least("feed_threshold", own.FeedThreshold, "Left empty, the feed is the inbox."))}
                {Group("Webhook", $"""
                    {Field("URL", "webhook", own.Webhook, "Each alert is posted as JSON.")}
                    {Least("webhook_threshold", own.WebhookThreshold)}
                    {Field("Signing key", "webhook_key_variable", own.WebhookKeyVariable, "An environment variable's name.")}
                    """)}
                {Group("Email", $"""
                    {Field("Address", "email", own.Email, state.CanMail ? "" : "Mail needs a server: 'seine watch smtp'.")}
                    {Least("email_threshold", own.EmailThreshold)}
                    {Field("Digest", "email_digest", own.EmailDigest, "Gather for this long, as 1d.")}
                    """)}
                {Group("Phone", $"""
                    {Field("Gateway address", "phone", own.Phone, "Mail of at most 160 characters.")}
                    {Least("phone_threshold", own.PhoneThreshold)}
                    """)}
                <div class="row"><button class="primary">Save</button></div>
                """)}</section>
            """);
    }
}
