using System.CommandLine;
using Seine.Watching;

namespace Seine.Cli.Watching;

/// <summary>A flag for every setting of a watch.</summary>
internal sealed class WatchFlags
{
    private readonly List<(WatchSetting Setting, Option<string[]> Flag)> flags =
        [.. WatchSetting.All.Select(setting => (setting, FlagFor(setting)))];

    public WatchFlags(Command command) => flags.ForEach(entry => command.Add(entry.Flag));

    /// <summary>Whoever may write to the folder administers it.</summary>
    public Watch NewWatch(string url, ParseResult parsed) =>
        ApplyTo(new Watch(WatchCommand.DefaultOwner, url) { MayReachPrivate = true }, parsed);

    public Watch ApplyTo(Watch watch, ParseResult parsed) => flags.Aggregate(
        watch, (so, entry) => parsed.GetValue(entry.Flag) is [_, ..] values ? entry.Setting.Apply(so, values) : so);

    private static Option<string[]> FlagFor(WatchSetting setting) =>
        new(setting.Flag) { Description = setting.Help, HelpName = setting.ValueName, Arity = ArgumentArity.OneOrMore };
}
