using Seine.Frontier;

namespace Seine.Catalog;

/// <summary>Learns something from each page, and keeps it in the catalog.</summary>
internal interface IAnalyser
{
    /// <summary>
    /// Does the work that needs no database. It runs on many threads at once, and returns null for a page of no interest.
    /// </summary>
    VisitWriter? Analyse(Capture capture);

    /// <summary>Is told of a URL whose turn came and that was not requested, under the database's gate.</summary>
    void Skip(Candidate candidate, Reason reason)
    {
    }

    /// <summary>Is told of a page that is about to leave the catalog, under the database's gate.</summary>
    void Forget(long urlId)
    {
    }

    /// <summary>Runs before each commit, under the database's gate.</summary>
    void Save()
    {
    }

    /// <summary>Runs once when the crawl has ended, before its last commit.</summary>
    void Finish(CancellationToken cancellation)
    {
    }
}

/// <summary>Records what was learnt, under the database's gate and in the same transaction as the visit.</summary>
internal delegate void VisitWriter(StoredVisit visit);
