using System.Runtime.CompilerServices;
using Seine.Catalog;
using Seine.Focus;
using Seine.Storage;

namespace Seine.Crawling;

/// <summary>Runs a program's own code inside the crawl, keeps what it emits, and feeds its loop.</summary>
internal sealed class ScrapingFeature : IFeature
{
    public IReadOnlyList<string> CatalogVersions => ["", ItemStore.Tables];

    public IReadOnlyList<string> NotCopied => ["items", "undelivered"];

    public FeaturePlan Plan(CrawlPlan plan)
    {
        var options = plan.Options;
        if (options.Rank is not null && (options.Order != CrawlOrder.Breadth || options.Topic.IsGiven))
        {
            throw new InputException("CrawlOptions.Rank is an order of its own. Leave CrawlOptions.Order and Topic as they are.");
        }

        if (options.OnRequest?.GetInvocationList()
            .Any(hook => hook.Method.IsDefined(typeof(AsyncStateMachineAttribute), false)) == true)
        {
            throw new InputException(
                "CrawlOptions.OnRequest cannot be async, as the request would leave without waiting for it. To await a token, "
                + "send the request yourself through CrawlOptions.Fetcher.");
        }

        Require.That(options.Analysers?.Contains(null!) == false, "CrawlOptions.Analysers must be a list with no null in it.");
        var names = options.Analysers.Select(analyser => analyser.Name).Append(nameof(options.OnPage));
        if (names.CountBy(name => name).FirstOrDefault(name => name.Value > 1).Key is { } shared)
        {
            throw new InputException($"Two of CrawlOptions.Analysers are named {shared}. Give each a Name of its own.");
        }

        var judgesLinks = options.Follow is not null || options.Rank is not null;
        return new(context => HooksFor(context, judgesLinks))
        {
            ReadsAnchors = judgesLinks,
            LearnsFromEachPage = options.Rank is not null,
            WrapFetcher = options.OnRequest is { } change ? inner => new RequestHook(inner, change, options.Time) : null,
        };
    }

    public void Merge(MergeContext merge)
    {
        foreach (var input in merge.Inputs)
        {
            new ItemStore(merge.Target.Database).Copy(input, merge.Cancellation);
        }
    }

    public void Remove(Database catalog, long urlId) => new ItemStore(catalog).RemoveOf(urlId);

    public IEnumerable<string> Verify(Database catalog) =>
        new ItemStore(catalog).UrlsWithoutPage().Select(url => $"{url}: it has items, and no page");

    private static IEnumerable<ICrawlHooks> HooksFor(CrawlContext context, bool judgesLinks)
    {
        if (judgesLinks || context.Options.HasPageHooks)
        {
            // The command line would go on without the hooks, so no warning may advise it.
            context.Database.Execute(
                "INSERT OR REPLACE INTO settings VALUES (?1, ?2)", WarningReader.CommandSetting, WarningAdvice.Program);
            yield return new PageHooks(context);
        }

        if (context.Options.Results is { } results)
        {
            yield return new ResultDelivery(context, results);
        }
    }
}
