using Seine.Catalog;
using Seine.Frontier;
using Seine.Scoping;
using Seine.Visiting;

namespace Seine.Crawling;

/// <summary>What makes a run a crawl, a recrawl, a survey or a round of watches. Each run has one.</summary>
internal interface ICrawlJob : ICrawlHooks
{
    /// <summary>Further hooks that the job brings.</summary>
    IEnumerable<ICrawlHooks> Hooks => [];

    /// <inheritdoc cref="Budgets.IsRevisit"/>
    Func<Candidate, bool>? IsRevisit => null;

    /// <inheritdoc cref="RobotsCache.MaxAge"/>
    TimeSpan? RobotsMaxAge => null;

    /// <inheritdoc cref="ResponseReader.WantsLinks"/>
    bool WantsLinks => true;

    /// <summary>Gate. Has the last word on a URL whose turn has come, given the rules of the crawl and of all hooks.</summary>
    Reason? Judge(Candidate candidate, UrlRule crawlRules) => crawlRules(candidate);

    /// <summary>Gate. Whether a page is the crawl's own. The links of any other are stored, and lead nowhere.</summary>
    bool FollowsFrom(Candidate page) => true;

    /// <summary>Gate. Which of a page's links are offered and stored.</summary>
    IReadOnlyList<Outlink> LinksOf(Capture capture) => capture.Links;
}
