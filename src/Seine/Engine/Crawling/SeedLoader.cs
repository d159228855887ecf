using Seine.Catalog;
using Seine.Frontier;
using Seine.Scoping;
using Seine.Steering;
using Seine.Urls;

namespace Seine.Crawling;

/// <summary>Starts or resumes a crawl: adds its seeds, and takes up again what earlier runs passed over.</summary>
internal sealed class SeedLoader(
    CrawlContext context, ScopeRoots roots, SeedScope seedScope, ICoordinator coordinator, HookList hooks)
{
    private const int BatchSize = 5_000;

    private readonly CatalogWriter catalog = context.Catalog;
    private readonly LinkFollower follower = context.Follower;

    private CrawlOptions Options => context.Options;

    public async Task RunAsync(SeedSource source, bool needsSeeds, CancellationToken cancellation)
    {
        var isResumed = catalog.Database.Number("SELECT 1 FROM seeds LIMIT 1") is not null;
        if (needsSeeds && !isResumed && !source.HasAny)
        {
            throw NoSeeds(Options.Folder);
        }

        var (widened, hasLogin) = (false, false);
        foreach (var batch in source.All().TakeWhile(_ => !cancellation.IsCancellationRequested).Chunk(BatchSize))
        {
            hasLogin |= batch.Any(seed => seed.Url.Site.HasCredentials);
            Array.ForEach(batch, seed => widened |= Add(seed, HasCredentials(seed)));
            Array.ForEach(batch, seed => coordinator.Tell(ControlCommand.Add(seed, HasCredentials(seed))));
            await follower.FlushAsync();
        }

        RememberedSettings.RequireSecrets(catalog.Database, Options, SecretKinds(hasLogin));
        var changed = RememberedSettings.Save(catalog.Database, Options);
        if (!isResumed)
        {
            return;
        }

        RestoreSeeds(grantCredentials: !source.HasAny);
        foreach (var seed in changed && Options.Scope == CrawlScope.Auto ? SeedPages() : [])
        {
            seedScope.Review(seed.Url, catalog.Visits.LinksOf(seed.Url));
        }

        await follower.FlushAsync();
        foreach (var batch in changed || widened || Options.BlockLists.Count > 0 ? catalog.Skipped.Batches() : [])
        {
            follower.Reconsider(batch);
            await follower.FlushAsync();
        }
    }

    public static InputException NoSeeds(string folder) =>
        new($"{(folder is "" ? "A crawl needs a seed" : $"There is no crawl in {folder} to resume")}. "
            + "Give a URL to start from, or a file of them with CrawlOptions.SeedFiles.");

    /// <summary>Adds the seeds and roots that commands bring, and takes up the links that they bring into scope.</summary>
    public void Add(IEnumerable<ControlCommand> commands)
    {
        var widened = commands
            .Where(command => command.Kind == CommandKind.Seed
                ? Add(command.Seed, command.GrantsCredentials)
                : roots.Add(command.Seed.Url, command.Detail))
            .Select(command => command.Seed.Url.Authority).ToList();
        var near = Options.Scope == CrawlScope.Domain && widened.Count > 0
            ? catalog.Skipped.Batches()
            : widened.Distinct().Select(catalog.Skipped.On);
        follower.Reconsider(near.SelectMany(batch => batch).Where(url => url.Reason == "out_of_scope"));
    }

    public void AddToScope(WebUrl url)
    {
        roots.AddUrl(url);
        var skipped = catalog.Skipped.Find(catalog.Urls.Intern(url.Href));
        follower.Reconsider(skipped.Where(link => link.Reason == "out_of_scope"));
    }

    private List<Candidate> SeedPages() =>
        catalog.Database.All(
            $"{VisitLog.SelectCandidates} WHERE p.depth = 0 AND {Problems.SqlIsSuccess}", VisitLog.ReadCandidate);

    private bool HasCredentials(SeedUrl seed) => Options.Credentials.Kinds.Count > 0 || seed.Url.Site.HasCredentials;

    /// <summary>Returns whether the seed widens the scope.</summary>
    private bool Add(SeedUrl seed, bool withCredentials)
    {
        var url = context.Plan.Cleaner.Clean(seed.Url);
        var widens = roots.Add(url, SeedFolder.Of(url));
        context.Fetcher.AddSeed(seed.Url, withCredentials);
        var id = follower.Offer(new Candidate(WebUrl.FromHref(url.Href)) { GuessedScheme = seed.GuessedScheme });
        catalog.Database.Execute(
            "INSERT INTO seeds VALUES (?1, ?2) ON CONFLICT DO UPDATE SET has_credentials = has_credentials OR ?2",
            id, withCredentials);
        hooks.ForEach(each => each.AddSeed(seed, url));
        return widens;
    }

    /// <summary>
    /// Secrets that come with new seeds are for those alone. Given by themselves, they are for the seeds that had some.
    /// </summary>
    private void RestoreSeeds(bool grantCredentials)
    {
        var anyHadSome = catalog.Database.Number("SELECT 1 FROM seeds WHERE has_credentials LIMIT 1") is not null;
        foreach (var row in catalog.Database.Query("SELECT u.url, s.has_credentials FROM seeds s JOIN urls u ON u.id = s.url_id"))
        {
            var url = WebUrl.FromHref(row.Text(0));
            context.Fetcher.AddSeed(url, withCredentials: grantCredentials && (row.Bool(1) || !anyHadSome));
            follower.OfferSitemaps(url);
        }
    }

    private IEnumerable<string> SecretKinds(bool seedHasLogin) => (Options.Credentials with
    {
        BasicAuth = Options.Credentials.BasicAuth ?? (seedHasLogin ? "" : null),
        ProxyAuth = Options.Credentials.ProxyAuth ?? Options.Fetch.ProxyLogin,
    }).Kinds;
}
