using Seine.Catalog;
using Seine.Crawling;
using Seine.Profiles;
using Seine.Survey;
using Seine.Tests.Crawling;

namespace Seine.Tests.Survey;

/// <summary>Sites are named without the simulated web's port.</summary>
public abstract class SurveyTest : CrawlTest
{
    protected static Reply Made(string generator, string rest = "") =>
        Reply.Html($"<meta name=generator content='{generator}'>{rest}");

    protected static Task<CrawlStatus> SurveyAsync(CrawlOptions options, SiteOptions? sites = null) =>
        Surveyor.RunAsync(options with { Sites = sites ?? new(), Retries = 0 }, Cancellation)
            .WaitAsync(TimeSpan.FromMinutes(2), Cancellation);

    protected Site SiteAt(string host) =>
        Read(crawl => crawl.FindSite(Web.Url(host))) ?? throw new InvalidOperationException($"No {host}.");

    protected string Names(SiteFilter? filter = null, SiteOrder order = default) =>
        Read(crawl => string.Join(' ', crawl.Sites(filter, order).Select(site => site.Name.Split(':')[0])));

    protected string Write(string name, string text)
    {
        File.WriteAllText(Scratch[name], text);
        return Scratch[name];
    }
}
