using System.Diagnostics;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Seine.Crawling;
using Seine.Freshness;
using Seine.Redis;

namespace Seine.Web.Tests;

public sealed partial class ApiTests : WebTest
{
    [Fact]
    public async Task Every_described_read_answers_on_a_new_folder_and_every_reference_resolves()
    {
        await ServeAsync();
        var document = await SendAsync("GET /api/openapi.json");

        foreach (var path in document.Json.GetProperty("paths").EnumerateObject()
            .Where(path => path.Value.TryGetProperty("get", out _)))
        {
            var query = "?url=a.test&a=a.test&b=a.test";
            var (api, screen) = (path.Name.Replace("{id}", "1"), path.Name[4..].Replace("{id}", "1").Replace("status", ""));
            Assert.Contains((await SendAsync($"GET {api}{query}")).Status, new[] { 200, 404 });
            Assert.Contains((await SendAsync($"GET {screen}{query}")).Status, new[] { 200, 404 });
        }

        Assert.All(Reference().Matches(document.Body), reference => Assert.Equal(
            JsonValueKind.Object,
            reference.Groups[1].Value.Split('/').Aggregate(document.Json, (at, name) => at.GetProperty(name)).ValueKind));
    }

    [Fact]
    public async Task Errors_are_problem_documents_that_name_the_cause()
    {
        await ServeAsync();

        foreach (var (line, body, status, cause) in new (string, string?, int, string)[]
        {
            ("GET /api/nothing", null, 404, "Nothing answers"), ("GET /api/hosts?skip=-1", null, 400, "skip"),
            ("GET /api/watches/7", null, 404, "no such watch"), ("GET /api/inbox?order=size", null, 400, "order"),
            ("POST /api/watches", "{", 400, "JSON"), ("POST /api/watches", """{"perod": "1h"}""", 400, "period"),
            ("POST /api/watches", """{"url": "a.test", "depth": "far"}""", 400, "depth"),
            ("POST /api/crawl", "{}", 400, "Give a URL"), ("POST /api/crawl/exclusions", """{"pattern": "("}""", 400, "("),
            ("POST /api/watches", """{"url": "\ud800"}""", 400, "Unicode"), ("POST /api/hosts", null, 405, "GET"),
            ("POST /api/crawl", """{"max_pages": -5}""", 400, "'-5' is not"),
            ("POST /api/copies/check", """{"text": "?!"}""", 400, "no words"),
            ("GET /api/hosts?skip=x", null, 400, "skip: 'x' is not"), ("GET /api/hosts?skip=99999999999", null, 400, "skip"),
            ("GET /api/watches/x", null, 400, "id: 'x' is not"), ("GET /api/inbox?unread=maybe", null, 400, "unread"),
            ("GET /api/inbox?order=1", null, 400, "order"), ("POST /api/watches", """{"ignore": [1]}""", 400, "ignore[0]"),
            ("POST /api/watches", "url=" + new string('a', 300_000), 413, "too large"),
        })
        {
            var answer = await SendAsync(line, body, headers: "Expect: 100-continue");
            Assert.Equal((line, status, "application/problem+json"), (line, answer.Status, answer.Headers["Content-Type"]));
            Assert.Contains(cause, JsonElement.Parse(answer.Body).GetProperty("detail").GetString());
        }
    }

    [Fact]
    public async Task Fields_come_from_the_query_a_form_or_json_and_the_body_wins()
    {
        await ServeAsync(options => options with { ChecksWatches = false });
        var url = Web.Url("a.test/");

        foreach (var body in new[]
        {
            $"url={url}&depth=5&depth=2&period=&urgency=high&keywords=tide%0D%0A%0D%0Anet",
            $$"""{"url": "{{url}}", "depth": 2, "period": null, "urgency": "high", "keywords": ["tide", "net"]}""",
        })
        {
            var watch = (await SendAsync("POST /api/watches?depth=1&period=2h", body)).Json;
            Assert.Equal(
                ["2", "2h", "high", """["tide","net"]"""],
                ((string[])["depth", "period", "urgency", "keywords"]).Select(name => $"{watch.GetProperty(name)}"));
            Assert.Equal(303, (await SendAsync($"POST /watches/{watch.GetProperty("id")}/delete")).Status);
        }
    }

    [Fact]
    public async Task The_document_says_where_fields_go_and_what_may_be_left_out()
    {
        await ServeAsync();
        var document = JsonNode.Parse((await SendAsync("GET /api/openapi.json")).Body)!;
        var (start, sites) = (document["paths"]!["/api/crawl"]!["post"]!, document["paths"]!["/api/sites"]!["get"]!);

        Assert.Equal("post_crawl", $"{start["operationId"]}");
        Assert.NotNull(start["requestBody"]!["content"]!["application/json"]!["schema"]!["properties"]!["max_pages"]);
        Assert.Contains(sites["parameters"]!.AsArray(), parameter => $"{parameter!["name"]}" == "technology");
        Assert.All(sites["parameters"]!.AsArray(), parameter => Assert.Null(parameter!["required"]));
        Assert.Contains("null", $"{document["components"]!["schemas"]!["Site"]!["properties"]!["cms"]!["type"]}");
    }

    [Fact]
    public async Task A_page_has_the_names_and_forms_of_an_export()
    {
        Web.Add("a.test/", Prose.Page(Prose.Of(1)));
        await CrawlAsync("a.test/");
        await ServeAsync();

        var exported = (await SeineProcess.RunAsync("export", Folder)).Succeeded().Json.Single();
        var explained = (await SendAsync($"GET /api/page?url={Web.Url("a.test/")}")).Json;
        Assert.All(["fetched_at", "simhash", "noindex"], name =>
            Assert.Equal($"{exported.GetProperty(name)}", $"{explained.GetProperty("page").GetProperty(name)}"));
        Assert.True(explained.GetProperty("attempts")[0].GetProperty("elapsed_ms").GetDouble() > 0);
        Assert.Equal(200, (await SendAsync("HEAD /")).Status);
    }

    [Fact]
    public async Task A_browser_sees_the_shares_of_the_first_sites_until_all_are_counted()
    {
        AddSites([.. Enumerable.Range(0, 600).Select(site => ($"s{site}.test", "Drupal", "nginx"))]);
        await ServeAsync();

        Assert.Matches("first 500 sites|<b>600 sites", (await SendAsync("GET /sites")).Body);
        await Eventually.HoldsAsync(async () => (await SendAsync("GET /sites")).Body.Contains("<b>600 sites"));
        var counts = (await SendAsync("GET /api/sites?server=nginx")).Json.GetProperty("counts");
        Assert.Equal(600, counts.GetProperty("total").GetInt32());
    }

    [Fact]
    public async Task Lists_are_paged_and_the_links_into_a_page_follow_its_changes()
    {
        Web.Add("a.test/", Reply.Links(Enumerable.Range(1, 60).Select(page => $"/{page}")));
        Web.Fallback = request => Prose.Page(request.Path, "/");
        await CrawlAsync("a.test/");
        await ServeAsync();
        await IndexedAsync();
        var inlinks = $"GET /api/page/inlinks?url={Web.Url("a.test/")}";

        Assert.Equal(50, (await SendAsync(inlinks)).Json.GetProperty("next").GetInt32());
        Assert.Equal(10, (await SendAsync(inlinks + "&skip=50")).Items.Length);
        Web.Fallback = request => Prose.Page("Changed", request.Path == "/7" ? ["/"] : []);
        await Recrawler.RunAsync(CrawlOptions.Remembered(Folder), RecrawlMode.All, Cancellation);
        await Eventually.HoldsAsync(async () => (await SendAsync(inlinks)).Items.Length == 1);
        Assert.Equal(61, Assert.Single((await SendAsync("GET /api/hosts")).Items).GetProperty("pages").GetInt32());
    }

    [Fact]
    public async Task It_follows_and_steers_a_crawl_in_another_process_which_loads_no_web_framework()
    {
        await ServeAsync();
        Web.Fallback = request => Prose.Page("More", $"/page{Web.RequestCount}");
        using var crawl = new SeineProcess(["crawl", $"http://127.0.0.1:{Web.Port}/", "-o", Folder, "--ignore-traps"]);

        await Eventually.HoldsAsync(async () => (await SendAsync("GET /")).Body.Contains("running in another process"));
        await Eventually.HoldsAsync(async () => (await SendAsync("GET /api/search?q=more")).Items.Length > 0);
        using var process = Process.GetProcessById(crawl.Id);
        var loaded = process.Modules.Cast<ProcessModule>().Select(module => module.ModuleName).ToList();
        Assert.Contains("System.Private.CoreLib.dll", loaded);
        Assert.DoesNotContain(loaded, name => name.Contains("AspNetCore"));
        Assert.Equal(409, (await SendAsync("POST /api/crawl/stop")).Status);
        await SendAsync("POST /api/crawl/exclusions", "pattern=/page");
        (await crawl.EndAsync()).Succeeded();
    }

    [Fact]
    public async Task The_workers_of_a_shared_crawl_are_listed_and_steered()
    {
        using var redis = await RedisServer.StartAsync();
        Web.Add("a.test/", "<p>Hello");
        await Crawler.RunAsync(Options("a.test/").OnRedis(redis.Address, "news"), Cancellation);
        await ServeAsync();

        await Eventually.HoldsAsync(async () => (await SendAsync("GET /")).Body.Contains("Last heard"));
        Assert.Equal(1, (await SendAsync("GET /api/status")).Json.GetProperty("workers")[0].GetProperty("pages").GetInt32());
        await SendAsync("POST /api/crawl/pause");
        await using var shared = await RedisCrawl.ConnectAsync(new() { Redis = redis.Address, Name = "news" }, Cancellation);
        Assert.True((await shared.StateAsync()).IsPaused);
    }

    [Fact]
    public async Task Accounts_are_kept_from_the_command_line_and_no_secret_is_stored()
    {
        using var add = new SeineProcess(["user", "add", Folder, "ana"], input: Password + "\r\n");
        Assert.Contains("administrator", (await add.EndAsync()).Succeeded().Errors);
        var token = (await SeineProcess.RunAsync("user", "token", Folder, "ana")).Succeeded().Lines[0];
        var stored = await File.ReadAllTextAsync(Path.Combine(Folder, "control.db"), Cancellation);
        await ServeAsync();

        Assert.DoesNotMatch($"{Password}|{token}", stored);
        Assert.Equal(200, (await SendAsync("GET /api/account", token: token)).Status);
        Assert.Equal(303, (await SendAsync("POST /login", $"name=ana&password={Password}")).Status);
        Assert.Equal(2, (await SeineProcess.RunAsync("serve", Folder, "--listen", $"{Address.Port}")).ExitCode);
    }

    [GeneratedRegex("\"\\$ref\": \"#/([^\"]+)\"")]
    private static partial Regex Reference();
}
