using System.CommandLine;
using Seine.Catalog;
using Seine.Crawling;
using Seine.Profiles;
using Seine.Redis;
using Seine.Scoping;
using Seine.Urls;

namespace Seine.Cli.Commands;

/// <summary>A flag for every crawl setting. Flags win over the TOML file, and that over what the folder remembers.</summary>
internal sealed class CrawlFlags
{
    private readonly Option<string?> config;
    private readonly List<(Setting Setting, Option Flag)> flags;

    public CrawlFlags(SeineCommand command)
    {
        var defaults = new CrawlOptions { Folder = "" };
        flags = [.. CrawlSettings.All.Select(setting => (setting, FlagFor(setting, defaults)))];
        config = command.AddOption<string?>("--config", "A TOML file of these settings.", "FILE");
        flags.ForEach(entry => command.Add(entry.Flag));
    }

    /// <param name="isEndless">The run is a service, which the time limit of an earlier run must not end.</param>
    /// <param name="site">The URLs that name the folder if nothing else does. Null where it must be given.</param>
    public CrawlOptions Read(ParseResult parsed, string? folder, bool isEndless = false, IReadOnlyList<string>? site = null)
    {
        var file = parsed.GetValue(config) is { } path ? new ConfigFile(path) : null;
        folder ??= file?.Folder;
        var seeds = site is [] && folder is null ? file?.ApplyTo(new()).Seeds : site;
        var named = folder is null && seeds is [var first, ..] ? FolderFor(first) : null;
        folder ??= named;
        var options = CrawlOptions.Remembered(
            string.IsNullOrWhiteSpace(folder)
                ? throw new InputException("A crawl needs a folder. Name one with -o DIR.")
                : folder);
        options = named is null || new FolderLayout(named).HoldsCrawl ? options : options with { Scope = CrawlScope.Auto };
        options = isEndless ? options with { MaxTime = null } : options;
        options = file?.ApplyTo(options) ?? options;
        foreach (var (setting, flag) in flags)
        {
            if (parsed.GetResult(flag) is { Implicit: false } given)
            {
                var values = given.Tokens.Select(token => token.Value).DefaultIfEmpty("true");
                values = setting is { IsPath: true, IsRemembered: true } ? values.Select(Locate) : values;
                options = setting.Apply(options, [.. values]);
            }
        }

        return options.Sharing.Redis is null ? options : OnRedis(options);
    }

    private static string FolderFor(string seed) =>
        SiteName.Of(SeedUrl.Read(seed).Url).Replace(':', '_').Replace("[", "").Replace("]", "").Trim('.');

    private static string Locate(string path) => path is "-" or "" ? path : Path.GetFullPath(path);

    // A method of its own, so that a plain crawl never loads the assembly.
    private static CrawlOptions OnRedis(CrawlOptions options) => options.OnRedis();

    private static Option FlagFor(Setting setting, CrawlOptions defaults)
    {
        var name = $"--{setting.Name}";
        Option flag = setting.ValueName is null
            ? new Option<bool>(name)
            : new Option<string[]>(name) { Arity = ArgumentArity.OneOrMore };
        flag.HelpName = setting.ValueName;
        flag.Description = setting.Help + (setting.IsList ? " Repeatable."
            : setting.Read(defaults) is [not ("" or "false" or "none") and var value] ? $" [default: {value}]"
            : "");
        return flag;
    }
}
