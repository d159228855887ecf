using System.CommandLine;
using Seine.Watching;

namespace Seine.Cli.Watching;

/// <summary>A flag for every setting of a watch.</summary>
internal sealed class WatchFlags
{
    private readonly List<(WatchSetting Setting, Option<string[]> Flag)> flags = [.. WatchSetting.All.Select(setting =>
        (setting, new Option<string[]>(setting.Flag) { Description = setting.Help, HelpName = setting.ValueName, Arity = ArgumentArity.OneOrMore }))];

    public WatchFlags(Command command) => flags.ForEach(entry => command.Add(entry.Flag));

    public Watch ApplyTo(Watch watch, ParseResult parsed) => flags.Aggregate(
        watch, (so, entry) => parsed.GetValue(entry.Flag) is [_, ..] values ? entry.Setting.Apply(so, values) : so);
}
