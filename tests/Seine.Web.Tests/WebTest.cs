using System.Net;
using System.Text;
using System.Text.Json;
using Seine.Catalog;
using Seine.Crawling;
using Seine.Profiles;
using Seine.Web.Accounts;

namespace Seine.Web.Tests;

/// <summary>A folder, a simulated web to crawl into it, and a server for it.</summary>
public abstract class WebTest : IAsyncDisposable
{
    protected const string Password = "correct horse";

    private readonly HttpClient client =
        new(new SocketsHttpHandler { AllowAutoRedirect = false, UseCookies = false, UseProxy = false });
    private WebServer? server;

    protected static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    protected TempFolder Scratch { get; } = new();

    protected SimulatedWeb Web { get; } = new();

    protected string Folder => Scratch["harbour"];

    protected Uri Address => server!.Address;

    public async ValueTask DisposeAsync()
    {
        await (server?.DisposeAsync() ?? default);
        client.Dispose();
        Web.Dispose();
        Scratch.Dispose();
        GC.SuppressFinalize(this);
    }

    protected async Task<Uri> ServeAsync(Func<ServeOptions, ServeOptions>? adjust = null)
    {
        var options = new ServeOptions { Folder = Folder, Listen = "0", OnNotice = Console.Error.WriteLine };
        server = await WebServer.StartAsync(adjust?.Invoke(options) ?? options, Cancellation);
        return server.Address;
    }

    protected CrawlOptions Options(params string[] pages) => new()
    {
        Folder = Folder,
        Seeds = [.. pages.Select(page => Web.Url(page))],
        Delay = TimeSpan.Zero,
        Fetch = new() { Resolve = Web.Resolve },
    };

    protected Task CrawlAsync(params string[] pages) => Crawler.RunAsync(Options(pages), Cancellation);

    protected Task IndexedAsync() =>
        Eventually.HoldsAsync(async () => !(await SendAsync("GET /hosts")).Body.Contains("catching up"));

    protected void AddSites(params (string Name, string Technology, string Server)[] sites)
    {
        using var catalog = CatalogWriter.Open(Folder, FeatureList.Schema, TimeProvider.System);
        Array.ForEach(sites, site => SiteRows.Save(catalog.Database, new(site.Name, Web.Url(site.Name), "ok", default)
        {
            Technologies = [new(site.Technology, "7.1", "cms", [$"generator {site.Technology}"])],
            Server = site.Server,
        }));
        catalog.Commit();
    }

    /// <summary>Returns a token of the new account. The first is an administrator's.</summary>
    protected string AddAccount(string name)
    {
        using var accounts = AccountBook.Open(Folder);
        return accounts.AddToken(accounts.Add(name, Password).Name, "tests");
    }

    /// <param name="line">A method and a path.</param>
    /// <param name="body">JSON, or else a form.</param>
    protected async Task<Answer> SendAsync(string line, string? body = null, string? token = null, params string[] headers)
    {
        using var request = new HttpRequestMessage(new(line.Split(' ')[0]), new Uri(Address, line.Split(' ', 2)[1]));
        request.Content = body is null
            ? null
            : new StringContent(
                body, Encoding.UTF8, body is ['{', ..] ? "application/json" : "application/x-www-form-urlencoded");
        request.Headers.Authorization = token is null ? null : new("Bearer", token);
        Array.ForEach(headers, header => request.Headers.TryAddWithoutValidation(header.Split(": ")[0], header.Split(": ")[1]));
        using var response = await client.SendAsync(request, Cancellation);
        return new(
            response.StatusCode, await response.Content.ReadAsStringAsync(Cancellation),
            response.Headers.Concat(response.Content.Headers).ToDictionary(header => header.Key, header => header.Value.First()));
    }

    protected sealed record Answer(HttpStatusCode Code, string Body, Dictionary<string, string> Headers)
    {
        public int Status => (int)Code;

        public JsonElement Json => Status == 200 ? JsonElement.Parse(Body) : throw new InvalidOperationException(Body);

        public JsonElement[] Items => [.. Json.GetProperty("items").EnumerateArray()];
    }
}
