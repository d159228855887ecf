using Seine.Alerts;
using Seine.Watching;

namespace Seine.Web.Tests;

public sealed class MemberTests : WebTest
{
    [Fact]
    public async Task One_member_can_neither_read_nor_change_anothers_data_by_any_route()
    {
        var (root, ana, ben) = (AddAccount("root"), AddAccount("ana"), AddAccount("ben"));
        var (text, page) = ($"The secret plan. {Prose.Of(1)}", Web.Url("secret.test/"));
        Web.Add("secret.test/", Prose.Page(text)).Add("a.test/", Prose.Page(Prose.Edited(Prose.Of(1), edits: 1)));
        await CrawlAsync("a.test/");
        using var watches = WatchList.Open(Folder);
        using var alerts = AlertDesk.Open(Folder);
        var watch = watches.Add(new("ana", page) { MayReachPrivate = true });
        await Watcher.RunAsync(Options(), WatchMode.All, Cancellation);
        alerts.Accept([new("a1", "ana", AlertKind.New, page, DateTimeOffset.UtcNow)], DateTimeOffset.UtcNow);
        alerts.SetNotifications("ana", new() { Email = new("secret@example.com") });
        await ServeAsync(options => options with { ChecksWatches = false });
        await SendAsync("POST /api/copies/originals", $"id=secret-plan&text={text}", ana);
        await SendAsync("POST /api/account/tokens", "label=secret", ana);
        await Eventually.HoldsAsync(async () => (await SendAsync("GET /api/search?q=plan", token: ana)).Items.Length == 1);

        string[] own =
            ["/watches", "/inbox", "/inbox/feed", "/notifications", "/copies/originals", "/account", $"/page?url={page}"];
        async Task<string[]> AnasView() =>
            await Task.WhenAll(own.Select(async path => (await SendAsync($"GET /api{path}", token: ana)).Body));

        var before = await AnasView();
        Assert.All(before, body => Assert.Contains("secret", body));
        var routes = (await SendAsync("GET /api/openapi.json", token: root)).Json.GetProperty("paths").EnumerateObject()
            .SelectMany(path => path.Value.EnumerateObject().Select(method => (method.Name.ToUpperInvariant(), path.Name)))
            .ToList();
        Assert.True(routes.Count > 45);
        foreach (var (method, template) in routes)
        {
            foreach (var id in template.Contains("{id}") ? [$"{watch.Id}", "2", "4", "a1"] : new[] { "" })
            {
                var path = template.Replace("{id}", id);
                var form = method == "GET" ? $"GET {path[4..]}" : $"POST {path[4..]}{(method == "DELETE" ? "/delete" : "")}";
                foreach (var named in new[] { "owner=ana&collection=ana", "" })
                {
                    var url = method == "GET" && named != "" ? page : Web.Url("a.test/");
                    var query = $"?{named}&q=plan&url={url}&a={url}&b={page}&text={Prose.Of(1)}"
                        + (method == "DELETE" && id == "" ? "&id=secret-plan" : "");
                    foreach (var line in new[] { $"{method} {path}", form })
                    {
                        var answer = await SendAsync(line + query, token: ben);
                        Assert.False(answer.Status >= 500, $"{line}: {answer.Body}");

                        // A page's screen repeats the address that it was asked for.
                        Assert.DoesNotContain(line.Contains("/page") && url == page ? "secret plan" : "secret.test", answer.Body);
                        Assert.DoesNotMatch("secret.plan|secret@|>secret<|\"label\":\"secret", answer.Body);
                    }
                }
            }
        }

        Assert.Contains("0 sites", (await SendAsync("GET /sites?name=secret", token: ben)).Body);
        Assert.Equal(before.Where(body => body[0] == '{'), (await AnasView()).Where(body => body[0] == '{'));
    }

    [Fact]
    public async Task A_member_starts_no_crawl_and_reaches_no_private_address()
    {
        var (root, ana) = (AddAccount("root"), AddAccount("ana"));
        Web.Add("a.test/", "<p>Hello");
        await CrawlAsync("a.test/");
        await ServeAsync();
        var (inside, requests) = ($"http://127.0.0.1:{Web.Port}/", Web.RequestCount);

        Assert.Equal(403, (await SendAsync("POST /api/crawl", $"urls={inside}", ana)).Status);
        Assert.Equal(403, (await SendAsync("POST /crawl/pause", token: ana)).Status);
        Assert.Contains("private address", (await SendAsync("POST /api/watches", $"url={inside}", ana)).Body);
        Assert.Contains("private address", (await SendAsync("POST /api/watches/preview", $"url={inside}", ana)).Body);
        Assert.Contains("private address", (await SendAsync("PUT /api/notifications", $"webhook={inside}", ana)).Body);

        // A name is checked when it is looked up, and an administrator's edit does not lift that.
        var named = $"url={Web.Url("inside.test/")}";
        Assert.NotNull((await SendAsync("POST /api/watches/preview", named, ana)).Json.GetProperty("problem").GetString());
        var id = (await SendAsync("POST /api/watches", named, ana)).Json.GetProperty("id");
        Assert.Equal(200, (await SendAsync($"PUT /api/watches/{id}", named + "&period=2h", root)).Status);
        using var watches = WatchList.Open(Folder);
        Assert.False(watches.Find(id.GetInt64())!.MayReachPrivate);
        await Eventually.HoldsAsync(() => watches.Find(id.GetInt64())!.Trouble is not null);
        Assert.Equal(requests, Web.RequestCount);
    }
}
