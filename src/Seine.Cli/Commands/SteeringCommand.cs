using System.CommandLine;
using Seine.Catalog;
using Seine.Redis;
using Seine.Steering;

namespace Seine.Cli.Commands;

/// <summary>A command that steers one crawl, in a folder or on Redis.</summary>
internal abstract class SteeringCommand : SeineCommand
{
    private readonly Argument<string[]> words;
    private readonly RedisFlags shared;
    private readonly bool takesValues;

    /// <param name="values">What follows the folder, if anything does, as help names it.</param>
    protected SteeringCommand(string name, string description, string? values, params string[] examples)
        : base(name, description, examples)
    {
        takesValues = values is not null;
        words = AddArgument<string[]>(
            $"DIR {values}".Trim(), $"The crawl folder, unless --redis is given{(takesValues ? $"; then any {values}" : "")}.");
        shared = new RedisFlags(this);
    }

    protected abstract Task SteerAsync(CrawlControl crawl, string[] values, ParseResult parsed);

    protected sealed override async Task<int> RunAsync(ParseResult parsed, CancellationToken interrupted)
    {
        var (given, redis) = (parsed.GetValue(words) ?? [], shared.Read(parsed));
        if (redis is not null && given is [var first, ..] && (!takesValues || new FolderLayout(first).HoldsCrawl))
        {
            throw RedisFlags.TwoCrawls;
        }

        if (!takesValues && given.Length > 1)
        {
            throw new InputException($"'seine {Name}' takes one folder, and was given {given.Length}.");
        }

        await using var crawl = redis is not null
            ? await RedisCrawl.ConnectAsync(redis, interrupted)
            : CrawlControl.Open(given.FirstOrDefault() ?? throw RedisFlags.NoCrawl);
        await SteerAsync(crawl, redis is null ? given[1..] : given, parsed);
        return ExitCode.Done;
    }
}
