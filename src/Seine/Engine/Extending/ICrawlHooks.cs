using Seine.Catalog;
using Seine.Fetching;
using Seine.Frontier;
using Seine.Urls;
using Seine.Visiting;

namespace Seine.Crawling;

/// <summary>
/// The points at which code runs inside a crawl, in the order in which they come. Those marked "worker" run on many threads at
/// once. The others run one at a time, and those marked "gate" hold the database's gate. Hooks that are disposable are disposed
/// of when the run ends.
/// </summary>
internal interface ICrawlHooks
{
    /// <summary>Asked once, when all hooks have started.</summary>
    IEnumerable<PeriodicTask> Tasks => [];

    /// <summary>No request starts while this holds.</summary>
    bool IsPaused => false;

    /// <summary>A seed is being added, under this cleaned URL.</summary>
    void AddSeed(SeedUrl seed, WebUrl url)
    {
    }

    /// <summary>The seeds are in, and no request has been made.</summary>
    ValueTask StartAsync(CancellationToken cancellation) => default;

    /// <summary>Gate. Why a URL whose turn has come is not to be fetched after all, or null.</summary>
    Reason? Judge(Candidate candidate) => null;

    /// <summary>Gate. A URL's turn came, and it was not requested.</summary>
    void Skip(Candidate candidate, Reason reason)
    {
    }

    /// <summary>Worker. Changes the request for a URL.</summary>
    FetchRequest Prepare(Candidate candidate, FetchRequest request) => request;

    /// <summary>Worker. The DOM that is to be read in place of a response's body, or null.</summary>
    ValueTask<RenderedPage?> RenderAsync(FetchTurn turn, Response response, Subrequests subrequests) => default;

    /// <summary>Worker. Changes what is kept of a page or a sitemap, as by refusing its links. Null leaves it as it is.</summary>
    ValueTask<Revision?> ReviseAsync(Capture capture, CancellationToken cancellation) => default;

    /// <summary>Worker. Learns from a page, and returns the step that stores it, or null.</summary>
    VisitWriter? Analyse(Capture capture) => null;

    /// <summary>Gate. A page has come to its last outcome of this run.</summary>
    void Complete(long urlId)
    {
    }

    /// <summary>Gate. A commit is about to be made.</summary>
    void Save()
    {
    }

    /// <summary>All that was stored until now is durable.</summary>
    void Committed()
    {
    }

    /// <summary>The frontier is empty. The run ends unless a hook answers true, and those after it are then not asked.</summary>
    ValueTask<bool> KeepRunningAsync() => new(false);

    /// <summary>The last page is committed. What this stores goes into the run's last commit.</summary>
    ValueTask FinishAsync(CancellationToken cancellation) => default;

    /// <summary>The last commit is made.</summary>
    ValueTask CloseAsync(CancellationToken cancellation) => default;
}

/// <summary>Stores what was learnt, under the database's gate and in the same transaction as the visit.</summary>
internal delegate void VisitWriter(StoredVisit visit);

internal sealed record Revision(Capture Capture, VisitWriter? Writer = null);
