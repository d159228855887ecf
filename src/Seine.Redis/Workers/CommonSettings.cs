using Seine.Catalog;
using Seine.Crawling;
using Seine.Urls;

namespace Seine.Redis.Workers;

/// <summary>
/// The settings that a shared crawl keeps. A worker takes on those that it does not give. One that it gives must agree, unless it
/// only suits the worker to its machine. No secret is among them, only the kinds of secret that the crawl needs.
/// </summary>
internal static class CommonSettings
{
    private const string Secrets = "secrets";

    /// <summary>These concern one worker or one run, and are never kept in the crawl.</summary>
    public static string[] Own { get; } = ["redis", "name", "redis-ca", "max-time"];

    public static string[] MayDiffer { get; } =
        ["concurrency", "lease", "timeout", "deadline", "compression", "resolve", "proxy", "allow-private", "insecure"];

    public static string Of(CrawlOptions options, IEnumerable<string>? secretKinds = null)
    {
        var settings = RememberedSettings.Of(options);
        Array.ForEach(Own, name => settings.Remove(name));
        settings[Secrets] = [.. secretKinds ?? SecretKinds(options)];
        return FieldsJson.Write(settings)!;
    }

    public static CrawlOptions Read(string stored) => RememberedSettings.Apply(new CrawlOptions { Folder = "" }, stored);

    /// <param name="mayChange">Where they differ, the worker's settings win.</param>
    /// <exception cref="InputException">The worker's settings contradict the crawl's.</exception>
    public static CrawlOptions Adopt(CrawlOptions options, string stored, bool mayChange)
    {
        var (theirs, defaults) = (FieldsJson.Read(stored)!, new CrawlOptions { Folder = options.Folder });
        var remembered = CrawlOptions.Remembered(options.Folder);
        List<string> differences = [];
        var adopted = options;
        foreach (var setting in CrawlSettings.All.Where(setting => setting.IsRemembered && !Own.Contains(setting.Name)))
        {
            var (mine, wanted) = (setting.Read(options), theirs.GetValueOrDefault(setting.Name) ?? setting.Read(defaults));
            var mayDiffer = setting.IsPath || MayDiffer.Contains(setting.Name);
            var isChosen = options.Given.Contains(setting.Name)
                || (!Same(mine, setting.Read(defaults)) && (mayDiffer || !Same(mine, setting.Read(remembered))));
            if (!isChosen && !Same(mine, wanted))
            {
                adopted = setting.Apply(adopted, wanted);
            }
            else if (!mayDiffer && !mayChange && !Same(mine, wanted))
            {
                differences.Add($"{setting.Property} is {Show(wanted)} there and {Show(mine)} here");
            }
        }

        RequireSecrets(options, theirs.GetValueOrDefault(Secrets) ?? []);
        if (theirs.Keys.Except([Secrets, .. CrawlSettings.All.Select(setting => setting.Name)]).FirstOrDefault() is { } unknown)
        {
            throw new InputException(
                $"The crawl {options.Sharing.Name} uses the setting {unknown}, which this Seine does not have. Upgrade it.");
        }

        return differences is [] ? adopted : throw new InputException(
            $"The crawl {options.Sharing.Name} has other settings: {string.Join("; ", differences)}. Leave them out to take the "
            + "crawl's, or stop its workers and set SharingOptions.ChangeSettings.");
    }

    private static void RequireSecrets(CrawlOptions options, IEnumerable<string> needed)
    {
        if (!options.WithoutCredentials && needed.Except(SecretKinds(options)).ToList() is [_, ..] missing)
        {
            throw new InputException(
                $"The crawl {options.Sharing.Name} uses {string.Join(" and ", missing)}, which Redis never keeps. "
                + "Give this worker the credentials, or set CrawlOptions.WithoutCredentials to go on without them.");
        }
    }

    private static IReadOnlyList<string> SecretKinds(CrawlOptions options) => (options.Credentials with
    {
        BasicAuth = options.Credentials.BasicAuth
            ?? (options.Seeds.Any(seed => SeedUrl.Read(seed).Url.Site.HasCredentials) ? "" : null),
        ProxyAuth = null,
    }).Kinds;

    private static bool Same(IReadOnlyList<string> a, IReadOnlyList<string> b) => a.ToHashSet().SetEquals(b);

    private static string Show(IReadOnlyList<string> values) =>
        values is [] or [""] ? "not set" : string.Join(", ", values.Select(value => value.ReplaceLineEndings(" ").Trim()));
}
