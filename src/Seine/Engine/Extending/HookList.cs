using Seine.Catalog;
using Seine.Fetching;
using Seine.Frontier;
using Seine.Visiting;

namespace Seine.Crawling;

/// <summary>The hooks of one run, asked in their order.</summary>
internal sealed class HookList : IAsyncDisposable
{
    private readonly List<ICrawlHooks> all = [];

    public IEnumerable<PeriodicTask> Tasks => all.SelectMany(hooks => hooks.Tasks);

    public bool IsPaused => all.Exists(hooks => hooks.IsPaused);

    /// <summary>One by one, so that if making one fails, those before it are still disposed of.</summary>
    public void Add(IEnumerable<ICrawlHooks> source)
    {
        foreach (var hooks in source)
        {
            all.Add(hooks);
        }
    }

    public void ForEach(Action<ICrawlHooks> call) => all.ForEach(call);

    public async ValueTask ForEachAsync(Func<ICrawlHooks, ValueTask> call)
    {
        foreach (var hooks in all)
        {
            await call(hooks);
        }
    }

    public Reason? Judge(Candidate candidate)
    {
        foreach (var hooks in all)
        {
            if (hooks.Judge(candidate) is { } reason)
            {
                return reason;
            }
        }

        return null;
    }

    public FetchRequest Prepare(Candidate candidate, FetchRequest request)
    {
        foreach (var hooks in all)
        {
            request = hooks.Prepare(candidate, request);
        }

        return request;
    }

    public async ValueTask<RenderedPage?> RenderAsync(FetchTurn turn, Response response, Subrequests subrequests)
    {
        foreach (var hooks in all)
        {
            if (await hooks.RenderAsync(turn, response, subrequests) is { } rendered)
            {
                return rendered;
            }
        }

        return null;
    }

    /// <summary>Lets every hook revise a capture, and then analyse what has become of it.</summary>
    public async ValueTask<(Capture Capture, List<VisitWriter> Writers)> ProcessAsync(
        Capture capture, CancellationToken cancellation)
    {
        List<VisitWriter> writers = [];
        foreach (var hooks in all)
        {
            if (await hooks.ReviseAsync(capture, cancellation) is { } revision)
            {
                capture = revision.Capture;
                writers.AddRange(revision.Writer is null ? [] : [revision.Writer]);
            }
        }

        foreach (var hooks in all)
        {
            if (capture.IsPage && hooks.Analyse(capture) is { } writer)
            {
                writers.Add(writer);
            }
        }

        return (capture, writers);
    }

    public async ValueTask<bool> KeepRunningAsync()
    {
        foreach (var hooks in all)
        {
            if (await hooks.KeepRunningAsync())
            {
                return true;
            }
        }

        return false;
    }

    public ValueTask DisposeAsync() => ForEachAsync(hooks =>
    {
        (hooks as IDisposable)?.Dispose();
        return (hooks as IAsyncDisposable)?.DisposeAsync() ?? default;
    });
}
