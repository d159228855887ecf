using System.CommandLine;
using Seine.Sharing;

namespace Seine.Cli.Commands;

/// <summary>The flags by which a command names a shared crawl.</summary>
internal sealed class RedisFlags(SeineCommand command)
{
    private readonly Option<string?> redis = command.AddOption<string?>("--redis", "The Redis of a shared crawl.", "HOST:PORT");
    private readonly Option<string?> name = command.AddOption<string?>("--name", "The shared crawl's name.", "NAME");
    private readonly Option<string?> authority =
        command.AddOption<string?>("--redis-ca", "Use TLS, and trust this authority.", "FILE");

    public static InputException NoCrawl => new("Name the crawl: its folder, or --redis HOST:PORT --name NAME.");

    public static InputException TwoCrawls => new("Name the crawl by its folder or by --redis and --name, not by both.");

    /// <summary>Null where they were not given.</summary>
    public SharingOptions? Read(ParseResult parsed) => (parsed.GetValue(redis) ?? parsed.GetValue(name)) is null
        ? null
        : new() { Redis = parsed.GetValue(redis), Name = parsed.GetValue(name), RedisAuthority = parsed.GetValue(authority) };
}
