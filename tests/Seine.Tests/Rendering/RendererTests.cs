using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using Seine.Fetching;
using Seine.Rendering;
using Seine.Tests.Fetching;
using Seine.Visiting;

namespace Seine.Tests.Rendering;

public sealed class RendererTests(RendererTests.SharedBrowser shared) : FetchingTest, IClassFixture<RendererTests.SharedBrowser>
{
    private const string Say = "<body><script>const say = text => document.body.append(`[${text}]`)</script>";

    [Fact]
    public async Task The_DOM_holds_what_scripts_data_timers_and_shadow_trees_add()
    {
        Web.Add("/app.js", Reply.Redirect("/v2.js"))
            .Add("/v2.js", Reply.Text("say('module')", "text/javascript").Encoded("br"))
            .Add("/data", request => Reply.Text(request.Header("X-Api")!) with { Latency = TimeSpan.FromMilliseconds(300) });

        var html = await HtmlOfAsync(Say + """
            <script type=module src=/app.js></script><p id=host>slotted</p><noscript>no scripts</noscript>
            <script>
              alert('wait');
              fetch('/unread');
              setTimeout(async () => say(await (await fetch('/data', { headers: { 'X-Api': 4 } })).text()), 2000);
              host.attachShadow({ mode: 'open' }).innerHTML = '<b><slot></slot></b>';
              history.pushState(null, '', '/moved/');
              Object.defineProperty(Element.prototype, 'outerHTML', { get: () => 'fooled' });
            </script>
            """);

        Assert.Contains("[module]", html);
        Assert.Contains("[4]", html);
        Assert.Contains("<b><slot>slotted</slot></b>", html);
        Assert.Contains($"<base href=\"{Url("a.test/moved/")}\">", html);
        Assert.DoesNotContain("no scripts", html);
    }

    [Fact]
    public async Task Only_GETs_that_can_change_the_DOM_reach_the_gate_and_each_once()
    {
        Web.Add("/shared.js", Reply.Text("say('ran')", "text/javascript"));
        const string Page = Say + """
            <script src=/shared.js></script><script src=/refused.js></script><img src=/image><iframe src=/frame></iframe>
            <script>fetch('/post', { method: 'POST' }); navigator.sendBeacon('/beacon'); open('/popup')</script>
            """;

        var pages = await Task.WhenAll(HtmlOfAsync(Page), HtmlOfAsync(Page));

        Assert.All(pages, html => Assert.Contains("[ran]", html));
        Assert.Equal(["/", "/", "/shared.js"], Web.Requests.Select(request => request.Path).Order());
    }

    [Fact]
    public async Task Another_sites_script_cannot_borrow_the_credentials()
    {
        Credentials = new() { Headers = ["X-Key: secret"] };
        Fetcher.AddSeed(Url("b.test/"));
        Web.Add("b.test/", request =>
            Reply.Text(request.Header("X-Key") ?? "anonymous").With("Access-Control-Allow-Origin", "*"));

        var html = await HtmlOfAsync(
            Say + $"<script>fetch('{Url("b.test/")}', {{ headers: {{ 'X-Api': 1 }} }}).then(r => r.text()).then(say)</script>");

        Assert.Contains("[anonymous]", html);
    }

    [Fact]
    public async Task The_browser_makes_no_connection_of_its_own()
    {
        using var bystander = new SimulatedWeb();
        using var udp = new UdpClient(new IPEndPoint(IPAddress.Loopback, 0));
        var (tcpAt, udpAt) = ($"127.0.0.1:{bystander.Port}", udp.Client.LocalEndPoint);
        var attempts = $"fetch('http://{tcpAt}/refused'); new WebSocket('ws://{tcpAt}/'); new WebTransport('https://{udpAt}/');";
        Web.Add("/worker.js", Reply.Text(attempts, "text/javascript"))
            .Add("/slow.js", Reply.Text("", "text/javascript") with { Latency = TimeSpan.FromSeconds(2) });

        // A loopback origin is a secure context, which has the most ways out.
        var html = await HtmlOfAsync(Say + $$"""
            <link rel=preconnect href=//{{tcpAt}}><link rel=prefetch href=//{{tcpAt}}/refused>
            <script type=speculationrules>{ "prefetch": [{ "urls": ["//{{tcpAt}}/refused"] }] }</script>
            <script>
              {{attempts}}
              new WebSocket('ws://localhost:{{bystander.Port}}/');
              new Worker('/worker.js'); new SharedWorker('/worker.js'); navigator.serviceWorker.register('/worker.js');
              open('//{{tcpAt}}/refused');
              const relay = { urls: ['stun:{{udpAt}}', 'turn:{{tcpAt}}?transport=tcp'], username: 'u', credential: 'p' };
              const peer = new RTCPeerConnection({ iceServers: [relay] });
              peer.createDataChannel('');
              peer.setLocalDescription().then(() => say('tried'));
            </script>
            <script src=/slow.js></script>
            """, "127.0.0.1/");

        Assert.Contains("[tried]", html);
        Assert.Contains(Web.Requests, request => request.Path == "/worker.js");
        Assert.All(Web.Requests, request => Assert.Null(request.Header("Sec-Fetch-Mode")));
        Assert.Equal((0, 0), (bystander.Connections, udp.Available));
    }

    [Fact]
    public async Task A_navigation_is_reported_and_not_made()
    {
        var page = await RenderAsync(shared.Renderer, "<p>Moving<script>location = '/next'</script>");

        Assert.Equal(Url("a.test/next"), page.Redirect);
        Assert.Contains("Moving", Text(page.Html));
        Assert.Single(Web.Requests);
    }

    [Fact]
    public async Task A_script_that_never_ends_is_a_problem_of_its_page()
    {
        await using var impatient = new Renderer(null, Options with { Timeout = TimeSpan.FromSeconds(1) }, Time);

        var page = await RenderAsync(impatient, "<script>for (;;);</script>");

        Assert.Equal(new RenderedPage(null, Problem: "its scripts ran for too long (--timeout)"), page);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_frozen_browser_is_replaced_and_does_not_delay_a_stop(bool isStopped)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "It has no signal that freezes a process.");
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(Cancellation);
        var clock = new HurriedClock();
        Web.Add("/", Say + "<script src=/a.js></script>").Add("/a.js", Reply.Text("say('ran')", "text/javascript"));
        using var response = await GetAsync("a.test/");
        await using (var renderer = new Renderer(null, Options with { Timeout = TimeSpan.Zero }, clock))
        {
            var rendering = renderer.RenderAsync(Url("a.test/"), response, FreezeAsync, () => { }, stop.Token)
                .WaitAsync(TimeSpan.FromMinutes(3), Cancellation);
            if (isStopped)
            {
                await Assert.ThrowsAnyAsync<OperationCanceledException>(() => rendering);
            }
            else
            {
                Assert.Contains("[ran]", Text((await rendering).Html));
                Assert.NotEqual(clock.Frozen!.Id, renderer.BrowserProcessId);
            }

            async Task<Response?> FreezeAsync(FetchRequest request, CancellationToken cancellation)
            {
                if (clock.Frozen is null)
                {
                    using var kill = Process.Start("sh", ["-c", $"kill -s STOP {renderer.BrowserProcessId}"]);
                    await kill.WaitForExitAsync(Cancellation);
                    clock.Frozen = Process.GetProcessById(renderer.BrowserProcessId!.Value);
                    await (isStopped ? stop.CancelAsync() : Task.CompletedTask);
                }

                return await GateAsync(request, cancellation);
            }
        }

        await Eventually.HoldsAsync(() => clock.Frozen!.HasExited);
    }

    [Fact]
    public void A_missing_browser_is_explained() =>
        Assert.Contains(
            "apt install chromium", Assert.Throws<InputException>(() => new Renderer("/no/such", Options, Time)).Message);

    [Fact]
    public async Task A_program_that_is_no_browser_is_explained()
    {
        await using var broken = new Renderer("false", Options, Time);

        Assert.StartsWith(
            "Chromium did not start", (await Assert.ThrowsAsync<SeineException>(() => RenderAsync(broken, "x"))).Message);
    }

    private async Task<string> HtmlOfAsync(string html, string page = "a.test/")
    {
        var rendered = await RenderAsync(shared.Renderer, html, page);
        Assert.Null(rendered.Problem);
        return Text(rendered.Html);
    }

    private async Task<RenderedPage> RenderAsync(Renderer renderer, string html, string page = "a.test/")
    {
        Web.Add(page, html);
        using var response = await GetAsync(page);
        return await renderer.RenderAsync(Url(page), response, GateAsync, () => { }, Cancellation);
    }

    private async Task<Response?> GateAsync(FetchRequest request, CancellationToken cancellation) =>
        request.Url.Path.StartsWith("/refused", StringComparison.Ordinal)
            ? null
            : (await Fetcher.FetchAsync(request, cancellation)).Response;

    /// <summary>Its timers are quick for as long as the frozen browser lives.</summary>
    private sealed class HurriedClock : TimeProvider
    {
        public Process? Frozen { get; set; }

        public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period) =>
            base.CreateTimer(
                callback, state, Frozen is { HasExited: false } && dueTime.Seconds > 1 ? dueTime / 30 : dueTime, period);
    }

    public sealed class SharedBrowser : IAsyncDisposable
    {
        internal Renderer Renderer { get; } =
            new(null, new FetchOptions { Timeout = TimeSpan.FromMinutes(2) }, TimeProvider.System);

        public ValueTask DisposeAsync() => Renderer.DisposeAsync();
    }
}
