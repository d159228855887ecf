using System.CommandLine;
using Seine.Crawling;
using Seine.Freshness;
using Seine.Units;

namespace Seine.Cli.Commands;

/// <summary>The flags that say how current a collection is to be.</summary>
internal sealed class GoalFlags(SeineCommand command)
{
    private readonly Option<double?> current = command.AddOption(
        "--current", "The share of pages that are to be current. [default: 0.95]", "X", SettingTypes.Fraction.Parse);

    private readonly Option<TimeSpan?> grace =
        command.AddOption("--grace", "How long a change may go unseen. [default: 7d]", "D", Durations.Parse);

    public FreshnessGoal Read(ParseResult parsed) =>
        new(parsed.GetValue(current) ?? FreshnessGoal.Default.Confidence, parsed.GetValue(grace) ?? FreshnessGoal.Default.Grace);
}
