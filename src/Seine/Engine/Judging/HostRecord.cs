using Seine.Frontier;
using Seine.Urls;

namespace Seine.Judging;

/// <summary>What one host has shown in this run. Its turns may overlap, so it is locked while it is read or changed.</summary>
internal sealed class HostRecord
{
    private const int MostSignatures = 256;
    private const int MostPagesOfSignature = 8;

    private Dictionary<ulong, LookAlikes>? bySignature;

    /// <summary>A page that it has served well, with that page's signature if it is short.</summary>
    public (WebUrl Url, ulong Signature)? GoodPage { get; set; }

    /// <summary>It has served a page with much text.</summary>
    public bool HasLongPages { get; set; }

    /// <summary>Its answer for a made-up path, which is asked for once.</summary>
    public Task<Comparison?>? MadeUp { get; set; }

    /// <summary>The least wait after each response, while it recovers from a refusal.</summary>
    public TimeSpan Slowdown { get; set; }

    public DateTimeOffset? BlockedSince { get; set; }

    public DateTimeOffset UnblockedAt { get; set; }

    /// <summary>How often a 403 in each folder has proved to be the page's own.</summary>
    public Dictionary<string, int> Forbidden => field ??= [];

    /// <summary>Notes a short page, and returns those that are like it.</summary>
    public LookAlikes Add(Candidate page, ulong signature)
    {
        bySignature ??= [];
        if (!bySignature.TryGetValue(signature, out var group))
        {
            if (bySignature.Count == MostSignatures)
            {
                bySignature = bySignature.Where(entry => entry.Value.IsJudged).Take(MostSignatures / 2).ToDictionary();
            }

            bySignature[signature] = group = new();
        }

        if (group.Pages.Count < MostPagesOfSignature && !group.Pages.Exists(other => other.Url == page.Url))
        {
            group.Pages.Add(page);
        }

        return group;
    }
}

/// <summary>The short pages of a host that have one signature.</summary>
internal sealed class LookAlikes
{
    public List<Candidate> Pages { get; } = [];

    /// <summary>They have been compared with the host's other answers, and <see cref="Problem"/> is the result.</summary>
    public bool IsJudged { get; set; }

    public Reason? Problem { get; set; }
}
