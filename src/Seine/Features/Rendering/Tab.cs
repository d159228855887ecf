using System.Text.Json;
using PuppeteerSharp;
using Seine.Fetching;
using Seine.Urls;

namespace Seine.Rendering;

/// <summary>Runs one page in the browser, over the DevTools protocol, until it has settled.</summary>
internal sealed class Tab(
    ICDPSession session, PageTraffic traffic, FetchOptions options, TimeProvider time, CancellationToken ending)
{
    /// <summary>The page's timers are run ahead by five seconds, in steps that leave real time for frames and workers.</summary>
    private const int Steps = 10;
    private const int StepMilliseconds = 500;

    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(20);

    /// <summary>How long a step may stand still. A response that the page never reads stops its clock for good.</summary>
    private static readonly TimeSpan LongestStep = TimeSpan.FromSeconds(3);

    private static readonly string Snapshot =
        new StreamReader(typeof(Tab).Assembly.GetManifestResourceStream("snapshot.js")!).ReadToEnd();

    private volatile TaskCompletionSource stepped = new();
    private readonly TaskCompletionSource loaded = new();
    private readonly TaskCompletionSource broken = new();
    private string? frame;
    private int pending;
    private TimeSpan spent;

    /// <summary>The DOM as HTML, or null if that is past the size limit.</summary>
    /// <exception cref="TimeoutException">The browser has had its time, not counting waits for the network.</exception>
    public async Task<string?> RunAsync(WebUrl url)
    {
        session.MessageReceived += (_, message) => Receive(message.MessageID, message.MessageData);
        await CallAsync("Page.enable");
        await CallAsync("Emulation.setUserAgentOverride", new { userAgent = options.UserAgent });
        await CallAsync("Fetch.enable");
        frame = (await CallAsync("Page.navigate", new { url = url.Href })).GetProperty("frameId").GetString();
        await WaitAsync(loaded.Task);
        for (var step = 0; step < Steps; step++)
        {
            stepped = new TaskCompletionSource();
            var policy = new { policy = "pauseIfNetworkFetchesPending", budget = StepMilliseconds };
            await CallAsync("Emulation.setVirtualTimePolicy", policy);
            if (!await WaitAsync(stepped.Task, LongestStep))
            {
                break;
            }

            await Task.Delay(Tick, time, ending);
        }

        // In a world of its own, the snapshot is safe from whatever the page has redefined.
        var world = await CallAsync("Page.createIsolatedWorld", new { frameId = frame });
        var result = await CallAsync("Runtime.callFunctionOn", new
        {
            functionDeclaration = Snapshot,
            executionContextId = world.GetProperty("executionContextId").GetInt32(),
            arguments = new object[] { new { value = url.Href }, new { value = options.MaxSize } },
        });
        return result.GetProperty("result").TryGetProperty("value", out var html) ? html.GetString() : null;
    }

    private async Task<JsonElement> CallAsync(string method, object? parameters = null)
    {
        var call = session.SendAsync(method, parameters);
        await WaitAsync(call);
        return await call ?? default;
    }

    /// <summary>Waits for a task, and returns false at the limit. Time passes only while no request is with the crawl.</summary>
    private async Task<bool> WaitAsync(Task task, TimeSpan? limit = null)
    {
        for (var until = spent + limit; !task.IsCompleted && !(spent > until);)
        {
            var started = time.GetTimestamp();
            await Task.WhenAny(task, broken.Task, Task.Delay(Tick, time)).ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
            ending.ThrowIfCancellationRequested();
            spent += Volatile.Read(ref pending) == 0 ? time.GetElapsedTime(started) : TimeSpan.Zero;
            if (broken.Task.IsCompleted)
            {
                await broken.Task;
            }

            if (session.Detached || (spent > options.Timeout && options.Timeout > TimeSpan.Zero))
            {
                throw session.Detached ? new PuppeteerException("The tab was closed.") : new TimeoutException();
            }
        }

        return task.IsCompleted;
    }

    private void Receive(string name, JsonElement data)
    {
        switch (name)
        {
            case "Fetch.requestPaused":
                Interlocked.Increment(ref pending);
                _ = Task.Run(() => AnswerAsync(data));
                break;
            case "Page.javascriptDialogOpening":
                _ = session.SendAsync("Page.handleJavaScriptDialog", new { accept = true }, waitForCallback: false);
                break;
            case "Page.frameStartedLoading":
                frame ??= data.GetProperty("frameId").GetString();
                break;
            case "Page.frameStoppedLoading" when data.GetProperty("frameId").ValueEquals(frame):
                loaded.TrySetResult();
                break;
            case "Emulation.virtualTimeBudgetExpired":
                stepped.TrySetResult();
                break;
            case "Inspector.targetCrashed":
                broken.TrySetException(new PuppeteerException("The tab crashed."));
                break;
        }
    }

    private async Task AnswerAsync(JsonElement paused)
    {
        try
        {
            var requestId = paused.GetProperty("requestId").GetString();
            var inMainFrame = paused.GetProperty("frameId").ValueEquals(frame);
            var sent = await traffic.AnswerAsync(paused, inMainFrame, ending) is { } resource
                ? session.SendAsync("Fetch.fulfillRequest", new
                {
                    requestId,
                    responseCode = resource.Status,
                    responsePhrase = "-",
                    responseHeaders = resource.Headers.Select(header => new { name = header.Name, value = header.Value }),
                    body = Convert.ToBase64String(resource.Body),
                })
                : session.SendAsync("Fetch.failRequest", new { requestId, errorReason = "Aborted" });
            await sent;
        }
        catch (Exception error) when (error is PuppeteerException or OperationCanceledException)
        {
            // The page no longer waits for this.
        }
        catch (Exception error)
        {
            broken.TrySetException(error);
        }
        finally
        {
            Interlocked.Decrement(ref pending);
        }
    }
}
