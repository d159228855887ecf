using System.Collections.Concurrent;
using Microsoft.Extensions.Time.Testing;
using Seine.Alerts;

namespace Seine.Tests.Alerts;

public sealed class MailSenderTests
{
    private static readonly Alert[] One = [new("a", "ana", AlertKind.New, "http://a.test/", DateTimeOffset.UnixEpoch)];

    private readonly ConcurrentQueue<string> mail = new();
    private readonly FakeTimeProvider clock = new();

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public async Task Mail_goes_without_a_revocation_list_but_not_to_an_untrusted_server()
    {
        using var authority = TestCertificate.Authority();
        using var stranger = TestCertificate.Authority();
        using var certificate = TestCertificate.For("localhost", issuer: authority);
        using var server = Receivers.Smtp(mail, certificate: certificate);
        var through = new MailServer($"smtps://localhost:{server.Port}", "seine@a.test");
        await using var trusting = new MailSender(through, new("ana@a.test"), isShort: false, clock, [authority]);
        await using var doubting = new MailSender(through, new("ana@a.test"), isShort: false, clock, [stranger]);

        await trusting.SendAsync(One, Cancellation);
        await Assert.ThrowsAsync<DeliveryException>(() => doubting.SendAsync(One, Cancellation));

        Assert.Single(mail);
    }

    [Theory]
    [InlineData(".", 9, true)]
    [InlineData(".", 11, false)]
    [InlineData("EHLO", 2, false)]
    public async Task A_server_that_has_the_text_is_given_ten_minutes_and_any_other_one(string slowAt, int minutes, bool isTaken)
    {
        var (reached, release) = (new TaskCompletionSource(), new TaskCompletionSource<string?>());
        using var server = Receivers.Smtp(mail, command =>
            command.StartsWith(slowAt, StringComparison.Ordinal) && reached.TrySetResult() ? release.Task : null);
        await using var sender = new MailSender(
            new($"smtp://127.0.0.1:{server.Port}", "seine@a.test"), new("ana@a.test"), isShort: false, clock);

        var sending = sender.SendAsync(One, Cancellation);
        await reached.Task;
        clock.Advance(TimeSpan.FromMinutes(minutes));
        release.SetResult(null);

        var error = await Record.ExceptionAsync(() => sending);
        Assert.True(isTaken ? error is null : error is OperationCanceledException, $"{error}");
        Assert.True(sender.Patience > TimeSpan.FromMinutes(10));
    }
}
