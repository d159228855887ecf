using System.CommandLine;
using Seine.Alerts;
using Seine.Catalog;
using Seine.Cli.Output;
using Seine.Crawling;
using Seine.Units;

namespace Seine.Cli.Watching;

internal sealed class NotifyCommand : WatchCommand
{
    private readonly Option<string?> owner;
    private readonly Option<int?> threshold;
    private readonly Option<bool> inbox;
    private readonly Option<bool> feed;
    private readonly Option<string?> webhook;
    private readonly Option<string?> key;
    private readonly Option<string?> email;
    private readonly Option<string?> phone;
    private readonly Option<TimeSpan?> digest;
    private readonly Option<string[]> off;

    public NotifyCommand() : base(
        "notify", "Say where an owner's alerts go, or show it.",
        "seine watch notify news --owner ana --webhook https://example.com/hook --key-env SEINE_WEBHOOK_KEY",
        "seine watch notify news --owner ana --email ana@example.com --digest 1d --threshold 40")
    {
        owner = AddOwnerOption("Whose alerts. [default: your user name]");
        threshold = AddOption<int?>("--threshold", "The least relevance for the channels named with it. [default: 0]", "N");
        inbox = AddOption<bool>("--inbox", "Set the inbox's threshold.");
        feed = AddOption<bool>("--feed", "Keep an Atom feed in the folder.");
        webhook = AddOption<string?>("--webhook", "Post each alert here as JSON.", "URL");
        key = AddOption<string?>("--key-env", "The environment variable that holds the webhook's signing key.", "NAME");
        email = AddOption<string?>("--email", "Mail each alert here.", "ADDRESS");
        phone = AddOption<string?>("--phone", "Mail a form of 160 characters here.", "ADDRESS");
        digest = AddOption("--digest", "Gather the mail of this long a time into one message.", "D", Durations.Parse);
        off = AddOption<string[]>("--off", "Stop a channel, and drop what waits for it.", "feed|webhook|email|phone");
    }

    protected override Task<int> RunAsync(ParseResult parsed, CancellationToken interrupted)
    {
        using var store = AlertDesk.Open(Folder(parsed));
        var name = parsed.GetValue(owner) ?? DefaultOwner;
        var before = store.NotificationsOf(name);
        var settings = Changed(before, parsed);
        if (settings != before)
        {
            store.SetNotifications(name, settings);
        }

        static string? Describe(Mailbox? box) =>
            box?.Address + (box?.Digest is { } wait ? $" every {Durations.Exact(wait)}" : "");
        var pending = store.Pending(name).ToDictionary(
            route => route.Channel,
            route => $"{route.Count:N0} {(route.Failed > 0 ? $"({route.Failed:N0} failed) " : "")}{route.Problem}".Trim());
        (string Channel, int? Threshold, string? Where)[] rows =
        [
            ("inbox", settings.InboxThreshold, ""),
            ("feed", settings.FeedThreshold, Path.Combine(new FolderLayout(Folder(parsed)).Feeds, AtomFeed.FileNameOf(name))),
            ("webhook", settings.Webhook?.Threshold,
                $"{settings.Webhook?.Url}{(settings.Webhook?.KeyVariable is null ? " (unsigned)" : "")}"),
            ("email", settings.Email?.Threshold, Describe(settings.Email)),
            ("phone", settings.Phone?.Threshold, Describe(settings.Phone)),
        ];
        Tables.Print(["Channel", "Threshold", "To", "Waiting"], rows.Where(row => row.Threshold is not null).Select(row => new[]
        {
            row.Channel, $"{row.Threshold}", row.Where ?? "", pending.GetValueOrDefault(row.Channel, ""),
        }));
        if ((settings.Email ?? settings.Phone) is not null && store.MailServer is null)
        {
            Messages.Warn("Mail waits until 'seine watch smtp' names a server.");
        }

        return Task.FromResult(ExitCode.Done);
    }

    private Notifications Changed(Notifications settings, ParseResult parsed)
    {
        var least = parsed.GetValue(threshold) ?? 0;
        var stopped = (parsed.GetValue(off) ?? []).Select(SettingTypes.Choice<Channel>().Parse).ToList();
        bool Given(params Option[] options) => options.Any(option => parsed.GetResult(option) is { Implicit: false });
        Require.That(!Given(key) || Given(webhook), "--key-env goes with --webhook.");
        Require.That(!Given(digest) || Given(email, phone), "--digest goes with --email or --phone.");
        Require.That(
            !Given(threshold) || Given(inbox, feed, webhook, email, phone),
            "--threshold goes with --inbox, --feed, --webhook, --email or --phone.");
        Mailbox? Box(Option<string?> address) =>
            parsed.GetValue(address) is { } to ? new(to) { Threshold = least, Digest = parsed.GetValue(digest) } : null;
        return new Notifications
        {
            InboxThreshold = parsed.GetValue(inbox) ? least : settings.InboxThreshold,
            FeedThreshold = stopped.Contains(Channel.Feed) ? null : parsed.GetValue(feed) ? least : settings.FeedThreshold,
            Webhook = stopped.Contains(Channel.Webhook) ? null
                : parsed.GetValue(webhook) is { } url
                    ? new(url) { Threshold = least, KeyVariable = parsed.GetValue(key), MayReachPrivate = true }
                : settings.Webhook,
            Email = stopped.Contains(Channel.Email) ? null : Box(email) ?? settings.Email,
            Phone = stopped.Contains(Channel.Phone) ? null : Box(phone) ?? settings.Phone,
        };
    }
}
