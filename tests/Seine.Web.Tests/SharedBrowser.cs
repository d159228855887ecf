using PuppeteerSharp;
using Seine.Rendering;
using Seine.Web.Tests;

[assembly: AssemblyFixture(typeof(SharedBrowser))]

namespace Seine.Web.Tests;

/// <summary>One headless Chromium for all tests. It starts when the first needs it.</summary>
public sealed class SharedBrowser : IAsyncDisposable
{
    private readonly Lazy<Task<IBrowser>> browser = new(() => Puppeteer.LaunchAsync(new LaunchOptions
    {
        ExecutablePath = ChromiumFinder.Find(null),
        Pipe = true,
        Timeout = 120_000,
        DefaultViewport = new ViewPortOptions { Width = 1200, Height = 900 },
        Args =
        [
            "--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic", "--no-first-run",
            "--disable-gpu", "--no-proxy-server", "--host-resolver-rules=\"MAP * ~NOTFOUND, EXCLUDE 127.0.0.1\"",
            .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>(),
        ],
    }));

    public async Task<Person> ArriveAtAsync(Uri server)
    {
        var context = await (await browser.Value).CreateBrowserContextAsync();
        var person = new Person(context, await context.NewPageAsync(), server);
        await person.OpenAsync("/");
        return person;
    }

    public async ValueTask DisposeAsync() => await (browser.IsValueCreated ? (await browser.Value).DisposeAsync() : default);
}
