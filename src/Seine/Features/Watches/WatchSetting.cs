using Seine.Alerts;
using Seine.Crawling;
using static Seine.Crawling.SettingTypes;

namespace Seine.Watching;

/// <summary>One setting of a watch as text: a flag of the command line, and a key of the TOML file.</summary>
/// <param name="Key">In a file. The flag of a list is its singular.</param>
internal sealed record WatchSetting(
    string Key, string ValueName, string Help,
    Func<Watch, IReadOnlyList<string>> Read, Func<Watch, IReadOnlyList<string>, Watch> Write)
{
    public static IReadOnlyList<WatchSetting> All { get; } =
    [
        One("owner", Text("NAME"), "Who is told. [default: your user name]", w => w.Owner, (w, v) => w with { Owner = v ?? "" }),
        One("period", Duration, "The time between checks. [default: 1h]", w => w.Period, (w, v) => w with { Period = v }),
        One("depth", Number, "How many links to follow on the host. [default: 0]", w => w.Depth, (w, v) => w with { Depth = v }),
        One("urgency", Choice<Urgency>(), "Urgent watches go first. [default: normal]",
            w => w.Urgency, (w, v) => w with { Urgency = v }),
        new("keywords", "WORDS[=WEIGHT]", "Alert only where a page holds this. Repeatable.",
            w => [.. w.Keywords.Select(keyword => $"{keyword}")],
            (w, v) => w with { Keywords = [.. v.Where(text => text.Length > 0).Select(Keyword.Parse)] }) { IsList = true },
        One("threshold", Number, "The least relevance, from 0 to 100. [default: 0]",
            w => w.Threshold, (w, v) => w with { Threshold = v }),
        One("selector", Text("CSS"), "Watch only what this picks.", w => w.Selector, (w, v) => w with { Selector = v }),
        new("ignore", "TEXT|/RE/", "Ignore the lines that hold this text, or what this pattern matches. Repeatable.",
            w => w.Ignore, (w, v) => w with { Ignore = [.. v.Where(text => text.Length > 0)] }) { IsList = true },
    ];

    public bool IsList { get; init; }

    public string Flag => $"--{Key.TrimEnd('s')}";

    /// <exception cref="InputException">A value cannot be read.</exception>
    public Watch Apply(Watch watch, IReadOnlyList<string> values)
    {
        try
        {
            return Write(watch, values);
        }
        catch (InputException e)
        {
            throw new InputException($"{Key}: {e.Message}", e);
        }
    }

    private static WatchSetting One<T>(
        string key, SettingType<T> type, string help, Func<Watch, T> get, Func<Watch, T, Watch> set) => new(
        key, type.ValueName ?? "", help,
        watch => [type.Format(get(watch))], (watch, values) => set(watch, type.Parse(values[^1].Trim())));
}
