using System.Runtime.InteropServices;
using Seine.Catalog;
using Seine.Frontier;
using Seine.Urls;

namespace Seine.Judging;

/// <summary>What one host has shown in this run. Its turns may overlap, so it is locked while it is read or changed.</summary>
internal sealed class HostRecord
{
    private const int MostSignatures = 256;
    private const int MostPagesOfSignature = 8;

    private Dictionary<ulong, LookAlikes>? bySignature;
    private (WebUrl Url, ulong Signature)? goodPage;
    private (ulong Signature, int Length) run;
    private Task<Comparison?>? madeUp;

    /// <summary>A page that it has served well, with that page's signature if it has one.</summary>
    public (WebUrl Url, ulong Signature)? GoodPage
    {
        get
        {
            lock (this)
            {
                return goodPage;
            }
        }
    }

    /// <summary>It has served a page with much text.</summary>
    public bool HasLongPages { get; private set; }

    /// <summary>The least wait after each response, while it recovers from a refusal.</summary>
    public TimeSpan Slowdown { get; set; }

    public DateTimeOffset? BlockedSince { get; set; }

    public DateTimeOffset UnblockedAt { get; set; }

    /// <summary>How often a 403 in each folder has proved to be the page's own.</summary>
    public Dictionary<string, int> Forbidden => field ??= [];

    /// <summary>
    /// Notes a response that has no problem. A long page is the surer one: a short one may yet prove to be an error.
    /// </summary>
    public void NoteGood(Capture capture, PageSigns? signs)
    {
        if ((!HasLongPages || goodPage is null)
            && capture is { IsSuccess: true, Candidate.Role: UrlRole.Page, Content: { } content }
            && (signs is not null || !content.Utf8Text.IsEmpty))
        {
            lock (this)
            {
                var isLong = signs is not { IsShort: true };
                HasLongPages |= isLong;
                goodPage = goodPage is null || isLong ? (capture.Candidate.Url, signs?.Signature ?? 0) : goodPage;
            }
        }
    }

    /// <summary>The answer for a made-up path, which only the first caller asks for.</summary>
    public async ValueTask<(Comparison? Answer, bool IsFresh)> MadeUpAsync(Func<ValueTask<Comparison?>> ask)
    {
        var asking = new TaskCompletionSource<Comparison?>(TaskCreationOptions.RunContinuationsAsynchronously);
        if (Interlocked.CompareExchange(ref madeUp, asking.Task, null) is { } earlier)
        {
            return (await earlier, false);
        }

        Comparison? answer = null;
        try
        {
            return (answer = await ask(), true);
        }
        finally
        {
            asking.SetResult(answer);
        }
    }

    /// <summary>
    /// Notes a page. Returns under how many names its like has been seen, how often in a row, and what was made of them.
    /// </summary>
    public (int Names, int InARow, bool IsJudged, Reason? Problem) Add(Candidate page, PageSigns signs)
    {
        var signature = signs.Signature;
        if (signature == 0)
        {
            return (1, 1, false, null);
        }

        lock (this)
        {
            if (bySignature is { Count: MostSignatures })
            {
                bySignature = bySignature.Where(entry => entry.Value.IsJudged).Take(MostSignatures / 2).ToDictionary();
            }

            var group = CollectionsMarshal.GetValueRefOrAddDefault(bySignature ??= [], signature, out _) ??= new(
                signs.IsShort ? signs.Targets : null);
            if (group.Targets is { } targets && group.Pages.Count > 0 && !signs.LinksOnlyTo(targets))
            {
                // The same words with other links, as on the pages of a list.
                return (1, 1, false, null);
            }

            if (group.Pages.Count < MostPagesOfSignature && !group.Pages.Exists(other => other.Url == page.Url))
            {
                group.Pages.Add(page);
            }

            run = (signature, run.Signature == signature ? run.Length + 1 : 1);
            var names = group.Pages.Count == 1 ? 1 : group.Pages.DistinctBy(other => NameOf(other.Url)).Count();
            return (names, run.Length, group.IsJudged, group.Problem);
        }
    }

    /// <summary>One page that is cleared may be suspect again once another is like it.</summary>
    public void SetVerdict(ulong signature, Reason? problem)
    {
        lock (this)
        {
            if (bySignature?.GetValueOrDefault(signature) is { } group)
            {
                (group.Problem, group.IsJudged) = (problem, problem is not null || group.Pages.Count > 1);
            }
        }
    }

    /// <summary>
    /// The other pages with the signature of one that has a problem, each of them once.
    /// </summary>
    public List<Candidate> TakeLookAlikes(WebUrl url, ulong signature)
    {
        lock (this)
        {
            var pages = bySignature?.GetValueOrDefault(signature)?.Pages ?? [];
            var others = pages.FindAll(other => other.Url != url);
            pages.RemoveAll(other => other.Url != url);
            goodPage = signature != 0 && goodPage?.Signature == signature ? null : goodPage;
            return others;
        }
    }

    /// <summary>Copies of one file in several folders, as in an untranslated manual, are no sign of an error page.</summary>
    private static string? NameOf(WebUrl url) =>
        url.Path.Split('/').LastOrDefault(name => name is not "" && !name.StartsWith("index.", StringComparison.Ordinal));

    private sealed class LookAlikes(ulong[]? targets)
    {
        /// <summary>The links of the first, if it was short.</summary>
        public ulong[]? Targets => targets;

        public List<Candidate> Pages { get; } = [];

        /// <summary>They have been compared with the host's other answers, and <see cref="Problem"/> is the result.</summary>
        public bool IsJudged { get; set; }

        public Reason? Problem { get; set; }
    }
}
