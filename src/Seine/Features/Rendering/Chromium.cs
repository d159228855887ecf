using System.Diagnostics;
using PuppeteerSharp;

namespace Seine.Rendering;

/// <summary>One headless browser that is cut off from the network. It starts at first use, and again if it has died.</summary>
internal sealed class Chromium(string program) : IAsyncDisposable
{
    // Puppeteer hands these to a shell as they are, so they are constants and bring their own quotes.
    private static readonly string[] Isolation =
    [
        // Every name fails to resolve, and so does every literal address. That stops whatever interception does not see:
        // WebSockets, WebTransport, preconnects, service workers and the browser's own traffic.
        "--host-resolver-rules=\"MAP * ~NOTFOUND\"",
        "--no-proxy-server",

        // WebRTC's UDP goes round the resolver. Builds differ in the name of this switch.
        "--webrtc-ip-handling-policy=disable_non_proxied_udp",
        "--force-webrtc-ip-handling-policy=disable_non_proxied_udp",
        "--disable-features=WebRtcHideLocalIpsWithMdns,MediaRouter,LocalNetworkAccessChecks,SpareRendererForSitePerProcess",
        "--disable-background-networking",
        "--disable-component-update",
        "--block-new-web-contents",
        "--disable-gpu",
        "--js-flags=--max-old-space-size=512",
    ];

    private static readonly TimeSpan LongestStart = TimeSpan.FromMinutes(2);

    private readonly SemaphoreSlim starting = new(1);
    private IBrowser? browser;

    /// <exception cref="SeineException">It does not start.</exception>
    public async Task<IBrowser> RunningAsync(CancellationToken cancellation)
    {
        await starting.WaitAsync(cancellation);
        try
        {
            if (browser is not { IsConnected: true })
            {
                await StopAsync();
                await ProbeAsync(cancellation).WaitAsync(LongestStart, cancellation);
                browser = await Puppeteer.LaunchAsync(Options()).WaitAsync(LongestStart, cancellation);
            }

            return browser;
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            throw new SeineException(
                $"Chromium did not start. Check that \"{program} --headless\" runs, "
                + "or name another with CrawlOptions.Browser.", error);
        }
        finally
        {
            starting.Release();
        }
    }

    public async ValueTask DisposeAsync()
    {
        await StopAsync();
        starting.Dispose();
    }

    /// <summary>When a program ends at once, Puppeteer may miss it and wait for minutes.</summary>
    private async Task ProbeAsync(CancellationToken cancellation)
    {
        // There the switch opens a window.
        if (OperatingSystem.IsWindows())
        {
            return;
        }

        var start = new ProcessStartInfo(program, "--version") { RedirectStandardOutput = true, RedirectStandardError = true };
        using var probe = Process.Start(start) ?? throw new IOException($"{program} could not be started.");
        await probe.WaitForExitAsync(cancellation);
        if (probe.ExitCode != 0)
        {
            throw new IOException($"{program} --version ended with code {probe.ExitCode}.");
        }
    }

    private async Task StopAsync()
    {
        if (Interlocked.Exchange(ref browser, null) is { } running)
        {
            await running.DisposeAsync().AsTask().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private LaunchOptions Options() => new()
    {
        ExecutablePath = program,

        // A pipe opens no port for other programs to use, and its closing ends the browser when Seine is killed.
        Pipe = true,
        NetworkEnabled = false,
        IssuesEnabled = false,
        Timeout = (int)LongestStart.TotalMilliseconds,
        DefaultViewport = new ViewPortOptions { Width = 1280, Height = 1024 },
        IgnoredDefaultArgs = ["--disable-popup-blocking"],

        // Chromium refuses to run its sandbox as root.
        Args = OperatingSystem.IsLinux() && Environment.IsPrivilegedProcess ? [.. Isolation, "--no-sandbox"] : Isolation,
    };
}
