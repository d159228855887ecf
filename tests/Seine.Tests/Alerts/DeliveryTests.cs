using System.Collections.Concurrent;
using System.Security.Cryptography;
using System.Text;
using System.Xml.Linq;
using MimeKit;
using Seine.Alerts;
using Seine.Catalog;
using Seine.Storage;
using Seine.Tests.Watching;

namespace Seine.Tests.Alerts;

public sealed class DeliveryTests : WatchTest
{
    private readonly ConcurrentQueue<(string Head, string Body)> posts = new();
    private readonly ConcurrentQueue<string> mail = new();

    private MimeMessage[] Messages =>
        [.. mail.Select(text => MimeMessage.Load(new MemoryStream(Encoding.Latin1.GetBytes(text))))];

    [Fact]
    public void An_inbox_is_its_owners_alone_and_is_sorted_paged_and_marked()
    {
        using var desk = AlertDesk.Open(Folder);
        desk.SetNotifications("ana", new() { InboxThreshold = 10 });
        desk.Accept(
            [Of("a", 90), Of("b", 20) with { Urgency = Urgency.High }, Of("c", 50), Of("d", 5), Of("a", 90)], Clock.GetUtcNow());
        string Ids(InboxQuery query) => string.Concat(desk.Inbox("ana", query).Select(alert => alert.Id));

        Assert.Equal(["cba", "acb", "bca"], Enum.GetValues<InboxOrder>().Select(order => Ids(new() { Order = order })));
        Assert.Equal("b", Ids(new() { Skip = 1, Take = 1 }));
        Assert.False(desk.MarkRead("bo", "a") || desk.Delete("bo", "a") || desk.Find("bo", "a") is not null);
        Assert.True(desk.MarkRead("ana", "a") && desk.Delete("ana", "b"));
        Assert.Equal(("c", 2, true), (Ids(new() { UnreadOnly = true }), desk.Count("ana"), desk.Find("ana", "a")!.IsRead));
    }

    [Fact]
    public async Task A_webhook_is_signed_and_tried_again_under_the_same_id()
    {
        const string Variable = "SEINE_TEST_WEBHOOK_KEY";
        Environment.SetEnvironmentVariable(Variable, "hush-hush");
        using var receiver = Receivers.Webhook(posts, () => posts.Count == 1 ? 503 : 204);
        Queue(new() { Webhook = HookAt(receiver) with { KeyVariable = Variable, Threshold = 50 } }, Of("a", 60), Of("b", 40));

        await CheckAsync();

        Assert.Equal(2, posts.Count);
        var (head, body) = Assert.Single(posts.Distinct());
        Assert.StartsWith("{\"id\":\"a\"", body);
        Assert.Contains(
            $"sha256={Convert.ToHexStringLower(HMACSHA256.HashData("hush-hush"u8, Encoding.UTF8.GetBytes(body)))}", head);
        Assert.Empty(AtDesk(desk => desk.Pending()));
        Assert.DoesNotContain("hush", await File.ReadAllTextAsync($"{Folder}/control.db", Cancellation));
    }

    [Fact]
    public async Task An_alert_that_a_killed_run_committed_is_delivered_by_the_next()
    {
        using var receiver = Receivers.Webhook(posts, () => 200);
        Queue(new() { Webhook = HookAt(receiver) });
        using (var catalog = Database.OpenToWrite($"{Folder}/crawl.db", FeatureList.Schema.Catalog))
        {
            catalog.Execute("INSERT INTO outbox VALUES ('a', ?1)", AlertJson.Write(Of("a", 100)));
        }

        await CheckAsync(2);

        Assert.Equal((1, 1), (posts.Count, Inbox().Length));
    }

    [Fact]
    public async Task A_members_webhook_reaches_no_private_address_and_no_other_secret()
    {
        using var receiver = Receivers.Webhook(posts, () => 200);
        Queue(new() { Webhook = new($"http://hook.test:{receiver.Port}/") }, Of("a", 100));

        await CheckAsync();

        Assert.Equal(0, receiver.Connections);
        Assert.Contains("private", Assert.Single(AtDesk(desk => desk.Pending())).Problem);
        Assert.Throws<InputException>(() => Queue(new() { Webhook = HookAt(receiver) with { MayReachPrivate = false } }));
        Assert.Throws<InputException>(
            () => Queue(new() { Webhook = new("https://hook.test/") { KeyVariable = "SMTP_PASSWORD" } }));
    }

    [Fact]
    public async Task Page_text_stays_text_in_mail_and_feeds_and_the_short_form_fits_a_phone()
    {
        using var server = Receivers.Smtp(mail);
        AtDesk(desk => desk.MailServer = new($"smtp://127.0.0.1:{server.Port}", "seine@a.test"));
        var hostile = Of("a", 100) with
        {
            Title = "Größe\r\nBcc: x@b.test <b>\0\uFFFF",
            Summary = $"]]><script>{Prose("long")}",
        };
        Queue(new() { Email = new("ana@a.test"), Phone = new("555@a.test"), FeedThreshold = 0 }, hostile);

        await CheckAsync();

        var (full, brief) = (Messages.Single(message => $"{message.To}" == "ana@a.test"), Messages.Single(
            message => $"{message.To}" == "555@a.test"));
        Assert.Equal(("New: Größe Bcc: x@b.test <b>", 0, null), (full.Subject, full.Bcc.Count, full.HtmlBody));
        Assert.True(brief.TextBody!.TrimEnd() is { Length: <= 160 } text && text.EndsWith(hostile.Url, StringComparison.Ordinal));
        Assert.Equal(hostile.Summary, XDocument.Load($"{Folder}/feeds/ana.atom").Descendants()
            .Single(node => node.Name.LocalName == "summary").Value);
    }

    [Fact]
    public async Task A_digest_waits_its_time_and_is_one_message()
    {
        using var server = Receivers.Smtp(mail);
        AtDesk(desk => desk.MailServer = new($"smtp://127.0.0.1:{server.Port}", "seine@a.test"));
        Queue(new() { Email = new("ana@a.test") { Digest = TimeSpan.FromDays(1) } }, Of("a", 10), Of("b", 20));

        await CheckAsync();
        Assert.Empty(mail);
        Clock.Jump(TimeSpan.FromDays(1));
        await CheckAsync();

        Assert.Equal("2 alerts", Assert.Single(Messages).Subject);
    }

    [Theory]
    [InlineData("MAIL")]
    [InlineData("RCPT")]
    [InlineData(".")]
    public async Task Mail_that_is_refused_for_good_is_shown_as_failed_and_waits_for_new_settings(string refused)
    {
        var refusals = 0;
        using var server = Receivers.Smtp(mail, command => Task.FromResult(
            command.StartsWith(refused, StringComparison.Ordinal) && ++refusals == 1 ? "550 no such user" : null));
        AtDesk(desk => desk.MailServer = new($"smtp://127.0.0.1:{server.Port}", "seine@a.test"));
        Queue(new() { Email = new("anna@a.test") }, Of("a", 10), Of("b", 20));

        await CheckAsync();
        Clock.Jump(TimeSpan.FromDays(1));
        await CheckAsync();

        var route = Assert.Single(AtDesk(desk => desk.Pending()));
        Assert.Equal(
            (2, 1L, 1L, "the mail server answered 550 no such user"), (refusals, route.Count, route.Failed, route.Problem));

        Queue(new() { Email = new("ana@a.test") });
        await CheckAsync();

        Assert.Equal((3, 0), (refusals, AtDesk(desk => desk.Pending()).Count));
    }

    private static Webhook HookAt(LoopbackServer receiver) =>
        new($"http://127.0.0.1:{receiver.Port}/") { MayReachPrivate = true };

    private Alert Of(string id, int relevance) =>
        new(id, "ana", AlertKind.New, "http://a.test/", Clock.GetUtcNow()) { Relevance = relevance };

    private void Queue(Notifications settings, params Alert[] alerts)
    {
        using var desk = AlertDesk.Open(Folder);
        desk.SetNotifications("ana", settings);
        desk.Accept(alerts, Clock.GetUtcNow());
    }
}
