using System.Text.Json;
using Seine.Bench.Crawling;
using Seine.Bench.Parsing;
using Seine.Technologies;
using Seine.Testing;
using Seine.Urls;

namespace Seine.Bench.Survey;

internal sealed class TechnologiesBenchmark : IBenchmark
{
    private readonly Checks checks = new();

    public string Name => "technologies";

    public string Summary => "The rules on real systems, on real pages that declare their CMS, and on manuals that have none";

    public async Task<bool> RunAsync(string[] arguments)
    {
        var parts = arguments is [] ? ["installed", "pages", "manuals"] : arguments;
        await (parts.Contains("installed") ? InstalledAsync() : Task.CompletedTask);
        await (parts.Contains("pages") ? DeclaredAsync() : Task.CompletedTask);
        await (parts.Contains("manuals") ? ManualsAsync() : Task.CompletedTask);
        return checks.AllHeld;
    }

    private static string Field(JsonElement site, string name) => $"{site.GetProperty(name)}";

    private static async Task<JsonElement[]> SurveyAsync(SimulatedWeb web, IEnumerable<string> seeds, params string[] flags)
    {
        using var folder = new TempFolder();
        await Command.OutputAsync(
            SeineProcess.ProgramPath,
            ["survey", .. seeds, "-o", folder["web"], "--resolve", web.Resolve[^1], "--delay", "0", .. flags]);
        return (await SeineProcess.RunAsync("sites", folder["web"], "--json")).Succeeded().Json;
    }

    /// <summary>Each system stands behind two hosts, and the one that starts with "bare" loses its generator tag.</summary>
    private async Task InstalledAsync()
    {
        using var sites = new PhpSites();
        await sites.StartAsync();
        using var client =
            new HttpClient(new SocketsHttpHandler { AllowAutoRedirect = false, UseCookies = false, UseProxy = false });
        using var web = new SimulatedWeb();
        string NameOf(string host) => sites.Running.Keys.First(name => host.Contains(name, StringComparison.OrdinalIgnoreCase));
        web.Add("/robots.txt", Reply.NotFound).Fallback = request =>
        {
            using var message = new HttpRequestMessage(
                HttpMethod.Get, $"http://127.0.0.1:{sites.Running[NameOf(request.Host)].Port}{request.Path}");
            message.Headers.Host = request.Header("Host");
            using var answer = client.Send(message);
            var body = answer.Content.ReadAsByteArrayAsync().Result;
            return new Reply((int)answer.StatusCode)
            {
                Body = request.Host.StartsWith("bare", StringComparison.Ordinal) ? GeneratorTags.Strip(body) : body,
                Headers =
                [
                    .. answer.Headers.NonValidated.Concat(answer.Content.Headers.NonValidated)
                        .Where(header => header.Key is not ("Content-Length" or "Connection" or "Transfer-Encoding"))
                        .SelectMany(header => header.Value, (header, value) => (header.Key, value)),
                ],
            };
        };
        string[] seeds =
            [.. sites.Running.Keys.SelectMany(name => new[] { web.Url($"{name}.test"), web.Url($"bare-{name}.test") })];
        foreach (var probes in new[] { false, true })
        {
            Console.WriteLine(probes ? "With --probe" : "From the front page");
            var found = await SurveyAsync(web, seeds, "--timeout", "2m", "--probe", $"{probes}");
            checks.That(found.Length == seeds.Length, $"{found.Length} sites");
            foreach (var site in found)
            {
                var (name, cms, version) = (NameOf(Field(site, "site")), Field(site, "cms"), Field(site, "cms_version"));
                checks.That(
                    cms == name && (version == sites.Running[name].Version || (!probes && version is "")),
                    $"{Field(site, "site")}: {cms} {version} (installed: {sites.Running[name].Version})");
            }
        }
    }

    /// <summary>The pages' own addresses are never requested: they only tell their own assets from others'.</summary>
    private Task DeclaredAsync()
    {
        var data = Environment.GetEnvironmentVariable("SEINE_TEST_DATA")
            ?? throw new InvalidOperationException("Set SEINE_TEST_DATA.");
        var pages = ArticleSet.Read(Path.Combine(data, ArticleSet.File))
            .ToLookup(page => page.DeclaredCms is not null, page =>
                (page.DeclaredCms, Found: CmsOf(page.Url, GeneratorTags.Strip(page.Html))));
        var (right, all) = (pages[true].Count(page => page.Found == page.DeclaredCms), pages[true].Count());
        checks.That(right >= 0.9 * all, $"{right} of {all} pages that declare a CMS are named rightly without the tag");
        var others = pages[false].CountBy(page => page.Found ?? "none").Select(count => $"{count.Value} {count.Key}");
        Console.WriteLine($"        of those that declare none: {string.Join(", ", others)}");
        return Task.CompletedTask;
    }

    private async Task ManualsAsync()
    {
        foreach (var manual in Site.All)
        {
            var found = (await Manual.PagesAsync(manual)).Select(html => CmsOf("http://manual.test/", html)).ToList();
            checks.None(found.OfType<string>(), $"none of the {found.Count:N0} pages of {manual.Name} is given a CMS");
        }
    }

    private static string? CmsOf(string url, byte[] html) => Detector.Run(RuleSet.BuiltIn, WebUrl.Parse(url), default, html)
        .Products.Find(item => item.Product.Category is "cms" or "shop")?.Product.Name;
}
