using System.ComponentModel;
using System.Diagnostics;
using PuppeteerSharp;

namespace Seine.Rendering;

/// <summary>One headless browser, cut off from the network. It starts at first use, and again if it dies or freezes.</summary>
internal sealed class Chromium(string program, TimeProvider time) : IAsyncDisposable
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
    private static readonly TimeSpan LongestAnswer = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan LongestClose = TimeSpan.FromSeconds(1);

    private readonly SemaphoreSlim starting = new(1);
    private IBrowser? browser;
    private volatile IBrowser? frozen;

    /// <summary>Null while none runs.</summary>
    public int? ProcessId => browser?.Process?.Id;

    /// <exception cref="SeineException">It does not start.</exception>
    public async Task<IBrowser> RunningAsync(CancellationToken cancellation)
    {
        await starting.WaitAsync(cancellation);
        try
        {
            if (browser is not { IsConnected: true } || browser == frozen)
            {
                await StopAsync();
                await ProbeAsync(cancellation);
                browser = await LaunchAsync(cancellation);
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

    /// <summary>Waits for a call that no page's script can hold up. A browser that leaves one unanswered is killed.</summary>
    /// <exception cref="PuppeteerException">It has died or frozen.</exception>
    public async Task AwaitAsync(IBrowser running, Task call, CancellationToken cancellation)
    {
        try
        {
            await call.WaitAsync(LongestAnswer, time, cancellation);
        }
        catch (TimeoutException)
        {
            frozen = running;
            Kill(running.Process);
            throw new PuppeteerException("The browser does not answer.");
        }
    }

    /// <inheritdoc cref="AwaitAsync(IBrowser, Task, CancellationToken)"/>
    public async Task<T> AwaitAsync<T>(IBrowser running, Task<T> call, CancellationToken cancellation)
    {
        await AwaitAsync(running, (Task)call, cancellation);
        return await call;
    }

    public async ValueTask DisposeAsync()
    {
        await StopAsync();
        starting.Dispose();
    }

    private static void Kill(Process? process)
    {
        try
        {
            process?.Kill(entireProcessTree: true);
        }
        catch (Exception error) when (error is InvalidOperationException or AggregateException or Win32Exception)
        {
            // It has ended by itself.
        }
    }

    private static async Task CloseAsync(IBrowser running)
    {
        var closing = running.DisposeAsync().AsTask();
        await closing.WaitAsync(LongestClose).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (!closing.IsCompleted)
        {
            // Puppeteer removes the profile once the process has gone.
            Kill(running.Process);
            await closing.WaitAsync(LongestClose).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private async Task<IBrowser> LaunchAsync(CancellationToken cancellation)
    {
        var launch = Puppeteer.LaunchAsync(Options());
        try
        {
            return await launch.WaitAsync(LongestStart, cancellation);
        }
        catch
        {
            _ = CloseLateAsync();
            throw;
        }

        async Task CloseLateAsync() => await CloseAsync(await launch);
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
        try
        {
            await probe.WaitForExitAsync(cancellation).WaitAsync(LongestStart, cancellation);
        }
        catch
        {
            Kill(probe);
            throw;
        }

        if (probe.ExitCode != 0)
        {
            throw new IOException($"{program} --version ended with code {probe.ExitCode}.");
        }
    }

    private async Task StopAsync()
    {
        if (Interlocked.Exchange(ref browser, null) is { } running)
        {
            await CloseAsync(running);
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
