using System.Security.Cryptography.X509Certificates;
using System.Text;
using Seine.Crawling;
using Seine.Freshness;
using Seine.Merging;
using Seine.Redis.Wire;
using Seine.Redis.Workers;

namespace Seine.Redis.Tests;

public sealed class CommandLineTests(Servers servers) : TeamTest(servers)
{
    [Fact]
    public async Task An_acl_user_crawls_over_tls_and_the_password_reaches_no_file_and_no_message()
    {
        using var certificate = TestCertificate.For("localhost");
        await File.WriteAllTextAsync(Scratch["redis.crt"], certificate.ExportCertificatePem(), Cancellation);
        await File.WriteAllTextAsync(
            Scratch["redis.key"], certificate.GetECDsaPrivateKey()!.ExportPkcs8PrivateKeyPem(), Cancellation);
        var port = "";
        using var redis = await RedisServer.StartAsync(freePort =>
        [
            "--tls-port", port = freePort(), "--tls-cert-file", Scratch["redis.crt"], "--tls-key-file", Scratch["redis.key"],
            "--tls-auth-clients", "no", "--user", "default", "off",
            "--user", "crawler", "on", ">s3cr@t", "~seine:*", "&seine:*", "+@all", "-@dangerous", "+info",
        ]);
        Web.Add("a.test/", "hello");
        string[] Where(string login) =>
            ["--redis", $"rediss://{login}localhost:{port}", "--redis-ca", Scratch["redis.crt"], "--name", Name];

        var crawl = await SeineProcess.RunAsync(
            ["crawl", Web.Url("a.test/"), "-o", Folder, "--resolve", "*.test=127.0.0.1", .. Where("crawler:s3cr@t@")]);
        using var status = new SeineProcess(["status", "--json", .. Where("")], adjust: start =>
            (start.Environment["SEINE_REDIS_USER"], start.Environment["SEINE_REDIS_PASSWORD"]) = ("crawler", "s3cr@t"));
        var refused = await SeineProcess.RunAsync(["pause", .. Where("crawler:s3cr-wrong@")]);

        Assert.DoesNotContain("s3cr", crawl.Succeeded().Errors + refused.Errors);
        Assert.All(Directory.GetFiles(Folder), path => Assert.DoesNotContain("s3cr", File.ReadAllText(path, Encoding.Latin1)));
        var report = (await status.EndAsync()).Succeeded().Json[0];
        Assert.Equal(("finished", 1),
            (report.GetProperty("state").GetString(), report.GetProperty("workers")[0].GetProperty("pages").GetInt32()));
        Assert.Equal((2, true), (refused.ExitCode, refused.Errors.Contains("refused the login")));
    }

    [Fact]
    public async Task An_unreachable_Redis_is_a_clear_error_and_makes_no_folder()
    {
        using (var gone = await RedisServer.StartAsync())
        {
            Redis = gone.Address;
        }

        var fault = await Assert.ThrowsAsync<SeineException>(() => CrawlAsync(Worker(0, "a.test/")));

        Assert.StartsWith($"Redis at {Redis} cannot be reached.", fault.Message);
        Assert.Empty(Directory.GetFileSystemEntries(Scratch.Path));
    }

    [Fact]
    public async Task A_flag_that_names_a_default_still_conflicts_and_an_idle_worker_serves_metrics_and_leaves_Redis_in_peace()
    {
        using var redis = await RedisServer.StartAsync();
        Redis = redis.Address;
        Web.Add("a.test/", Reply.Links("/next"));
        using var stop = new CancellationTokenSource();
        var waiting = Crawler.RunAsync(
            Worker(0, "a.test/") with { IgnoreRobots = true, Delay = TimeSpan.FromHours(1), Metrics = "0" }, stop.Token);
        var conflict = await SeineProcess.RunAsync("crawl", "--redis", Redis, "--name", Name, "-o", Folder, "--delay", "auto");
        Assert.Equal((2, true), (conflict.ExitCode, conflict.Errors.Contains("--delay is 1h there and auto here")));

        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        var url = Notices.First(notice => notice.StartsWith("Metrics: ", StringComparison.Ordinal))["Metrics: ".Length..];
        await Eventually.HoldsAsync(
            async () => (await client.GetStringAsync(url, Cancellation)).Contains("seine_pages_total{outcome=\"2xx\"} "));
        Assert.Contains("seine_request_duration_seconds_bucket{le=\"+Inf\"} ", await client.GetStringAsync(url, Cancellation));
        await Task.Delay(1_000, Cancellation);
        var since = TimeProvider.System.GetTimestamp();
        await redis.RunAsync("config", "resetstat");
        await Task.Delay(2_000, Cancellation);
        var calls = await redis.InfoAsync("cmdstat_evalsha", "info", "commandstats") ?? "calls=0";
        Assert.InRange(
            int.Parse(calls.Split('=', ',')[1], null), 0, 20 + (6 * TimeProvider.System.GetElapsedTime(since).TotalSeconds));
        await stop.CancelAsync();
        await waiting;
    }

    [Fact]
    public async Task Workers_recrawl_together_and_the_merge_knows_what_changed()
    {
        var pages = ServeHosts(hosts: 6, pages: 3);
        await CrawlTogetherAsync(Worker(0, "h0.test/") with { Scope = Scoping.CrawlScope.All });
        Web.Add("h3.test/2", "Something else altogether.");
        var folders = Directory.GetDirectories(Scratch.Path);

        await Task.WhenAll(folders.Select(
            folder => Recrawler.RunAsync(CrawlOptions.Remembered(folder).OnRedis(), RecrawlMode.All, Cancellation)));

        AssertRequested([.. pages, .. pages]);
        Merger.Merge(folders, Folder, cancellation: Cancellation);
        Assert.Equal(
            [Web.Url("h3.test/2")], Read(crawl => crawl.Database.All("SELECT url FROM seine_changes", row => row.Text(0))));
    }

    [Theory]
    [InlineData("cache", "cache:6379", false, null)]
    [InlineData("a:1, b:2", "a:1 b:2", false, null)]
    [InlineData("redis://:p%40ss@[::1]:7000/2", "::1:7000", false, "p@ss")]
    [InlineData("REDISS://me:a:b@c@host:1/", "host:1", true, "a:b@c")]
    public void An_address_is_read_as_people_write_it(string written, string nodes, bool tls, string? password)
    {
        var read = RedisAddress.Read(new() { Redis = written });
        var endpoints = string.Join(' ', read.EndPoints).Replace("Unspecified/", "").Replace("[", "").Replace("]", "");
        Assert.Equal((nodes, tls, password), (endpoints, read.Ssl, read.Password));
    }

    [Theory]
    [InlineData("host:6379,password=hush")]
    [InlineData("hush:99999")]
    [InlineData("http://hush:6379")]
    public void A_bad_address_is_refused_without_being_quoted(string written) =>
        Assert.DoesNotContain("hush", Assert.Throws<InputException>(() => RedisAddress.Read(new() { Redis = written })).Message);

    [Fact]
    public void The_settings_that_workers_need_not_share_all_exist() =>
        Assert.Empty(
            CommonSettings.Own.Concat(CommonSettings.MayDiffer).Except(CrawlSettings.All.Select(setting => setting.Name)));
}
