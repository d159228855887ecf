using System.Text.RegularExpressions;

namespace Seine.Crawling;

/// <summary>
/// Rewords an error for someone who wrote no program. A library's message names <c>Type.Member</c>; the command, the web UI
/// and a TOML file show their own name for it. Text in quotes and the parts of a path or URL are the user's, and stay.
/// </summary>
internal static class ErrorText
{
    private static readonly Dictionary<string, string> Flags = ReadFlags();

    // Of two phrases that start alike, the longer wins.
    private static readonly string Phrases =
        string.Join('|', Flags.Keys.OrderByDescending(phrase => phrase.Length).Select(Regex.Escape));

    // Quoted text is matched only to be passed over.
    private static readonly Regex Phrase = new($"""(?<!\w)'.*?'(?!\w)|".*?"|(?<![^\s(])(?:{Phrases})(?=[.,;:)]*(?:\s|$))""");

    /// <summary>"--max-pages must be at least 1."</summary>
    public static string WithFlags(string message) =>
        Phrase.Replace(message, match => Flags.GetValueOrDefault(match.Value, match.Value));

    /// <summary>"max-pages must be at least 1." Advice that only the command can follow still names its flag.</summary>
    public static string WithKeys(string message) => Phrase.Replace(
        message, match => !Flags.TryGetValue(match.Value, out var flag) ? match.Value
            : match.Index == 0 ? flag.TrimStart('-')
            : flag);

    private static Dictionary<string, string> ReadFlags()
    {
        var flags = new Dictionary<string, string>
        {
            ["CrawlOptions.Folder"] = "-o DIR",
            ["CrawlOrder.Topic"] = "--order topic",
            ["InputOptions.IdField"] = "--id-field",
            ["InputOptions.RankField"] = "--keep",
            ["InputOptions.TextField"] = "--text-field",
            ["PruneOptions.Keep"] = "--keep",
            ["PruneOptions.OlderThan"] = "--older-than",
            ["ServeOptions.Listen"] = "--listen",
            ["Watch.Ignore"] = "--ignore",

            ["AccountBook.All"] = "'seine user list'",
            ["AccountBook.SetPassword"] = "'seine user password'",
            ["AccountBook.Add"] = "'seine user add DIR NAME'",
            ["Changes.Versions"] = "'seine diff --list'",
            ["CopyRegistry.Open"] = "'seine copies register'",
            ["CrawlFolder.Explain"] = "'seine explain'",
            ["CrawlFolder.Verify"] = "'seine verify'",
            ["RedisCrawl.RepairAsync"] = "'seine repair'",

            // Where the name alone would not make a sentence.
            ["in CrawlOptions.Seeds"] = "to 'seine crawl'",
            ["as the output of Merger.Merge"] = "with -o",
            ["as the path of Exporter.Export"] = "with -o",
            ["call CrawlControl.DeleteAsync"] = "run 'seine delete'",
            ["call DedupJob.Join on"] = "--join",
            ["call Watcher.RunAsync with WatchMode.Once"] = "run 'seine watch run --once'",
            ["in InputOptions.RankField"] = "as in --keep max:score",
            ["needs SharingOptions.Shard"] = "needs --shard I/N",
            ["Set DedupOptions.Method to an ExactMethod"] = "Add --method exact",
            ["Set TopicOptions.Words or TopicOptions.Examples"] = "Add --topic WORDS or --topic-examples INPUT",
            ["The parameter pattern"] = "exclude",
            ["The parameter top"] = "--top",
            ["to CrawlOptions.Folder"] = "to 'seine crawl -o'",
            ["by emptying TopicOptions.Words and TopicOptions.Examples"] = "with --topic '' and --topic-examples ''",
            ["with CrawlOptions.Browser"] = "with --browser PATH",
            ["with RedisCrawl.ConnectAsync and the name"] = "with --redis and --name",
            ["with SharingOptions.Redis"] = "with --redis HOST:PORT",
        };
        foreach (var setting in CrawlSettings.All)
        {
            var usage = $"--{setting.Name} {setting.ValueName}".TrimEnd();
            flags.TryAdd(setting.Property, $"--{setting.Name}");
            flags.TryAdd($"Set {setting.Property}", $"Add {usage}");
            flags.TryAdd($"set {setting.Property}", $"add {usage}");
        }

        return flags;
    }
}
