using System.Net;
using Seine.Web.Accounts;

namespace Seine.Web.Tests;

public sealed class GateTests : WebTest
{
    [Fact]
    public async Task Without_accounts_no_other_site_can_drive_or_read_the_server()
    {
        await ServeAsync();

        Assert.Equal(403, (await SendAsync("GET /api/status", headers: "Host: rebound.test")).Status);
        Assert.Equal(403, (await SendAsync("GET /api/status", headers: "Sec-Fetch-Site: cross-site")).Status);
        string[] marks = ["Origin: http://other.test", "Origin: null", "Origin: http://127.0.0.1:1", "Sec-Fetch-Site: same-site"];
        foreach (var header in marks)
        {
            Assert.Equal(403, (await SendAsync("POST /crawl/pause", headers: header)).Status);
        }

        Assert.Equal("new", (await SendAsync("GET /api/status")).Json.GetProperty("state").GetString());
        Assert.Equal(200, (await SendAsync("POST /api/crawl/pause")).Status);
        Assert.Contains("default-src 'none'", (await SendAsync("GET /")).Headers["Content-Security-Policy"]);
    }

    [Theory]
    [InlineData("0.0.0.0")]
    [InlineData("::")]
    [InlineData("192.0.2.1")]
    public void Any_address_but_loopback_needs_accounts(string address)
    {
        Assert.False(WebServer.NeedsLoginAt(IPAddress.IPv6Loopback, Folder));
        var refusal = Assert.Throws<InputException>(() => WebServer.NeedsLoginAt(IPAddress.Parse(address), Folder));
        Assert.Contains("AccountBook.Add", refusal.Message);

        AddAccount("root");
        Assert.True(WebServer.NeedsLoginAt(IPAddress.Parse(address), Folder));
    }

    [Fact]
    public async Task A_session_needs_its_own_origin_to_change_things_and_ends_with_the_password()
    {
        var token = AddAccount("root");
        await ServeAsync();
        Assert.Equal("/login?next=%2Finbox", (await SendAsync("GET /inbox")).Headers["Location"]);
        var login = await SendAsync("POST /login", $"name=root&password={Password}&next=//other.test");
        var (cookie, origin) = ($"Cookie: {login.Headers["Set-Cookie"].Split(';')[0]}", $"Origin: http://{Address.Authority}");

        Assert.Equal("/", login.Headers["Location"]);
        Assert.Contains("httponly", login.Headers["Set-Cookie"]);
        Assert.Equal(403, (await SendAsync("POST /api/crawl/pause", headers: cookie)).Status);
        Assert.Equal(200, (await SendAsync("POST /api/crawl/pause", headers: [cookie, origin])).Status);
        using var accounts = AccountBook.Open(Folder);
        accounts.SetPassword("root", "another one");
        Assert.Equal(401, (await SendAsync("GET /api/status", headers: cookie)).Status);
        Assert.Equal(200, (await SendAsync("GET /api/status", token: token)).Status);
        accounts.Remove("root");
        Assert.Equal(401, (await SendAsync("GET /api/status", token: token)).Status);
    }

    [Fact]
    public async Task Guessing_at_a_password_is_cut_off()
    {
        AddAccount("root");
        await ServeAsync();

        var guesses = await Task.WhenAll(
            Enumerable.Range(0, 12).Select(i => SendAsync("POST /login", $"name=root&password=no{i}")));

        Assert.Equal([403, 429], guesses.Select(guess => guess.Status).Distinct().Order());
    }
}
