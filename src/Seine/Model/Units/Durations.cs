using System.Globalization;

namespace Seine.Units;

/// <summary>Lengths of time as people write them: 250ms, 10s, 5m, 2h, 7d, 1h30m or 0.</summary>
internal static class Durations
{
    private static readonly TimeSpan Longest = TimeSpan.FromDays(36_500);

    private static readonly (string Name, TimeSpan Length)[] Units =
    [
        ("d", TimeSpan.FromDays(1)), ("h", TimeSpan.FromHours(1)), ("m", TimeSpan.FromMinutes(1)),
        ("s", TimeSpan.FromSeconds(1)), ("ms", TimeSpan.FromMilliseconds(1)),
    ];

    public static TimeSpan Parse(string text)
    {
        var rest = text.AsSpan().Trim();
        double ticks = 0;
        do
        {
            var unit = Quantity.Take(ref rest, out var number) is { } name ? LengthOf(name, number) : null;
            ticks += number * (unit?.Ticks ?? throw new InputException(
                $"'{text}' is not a duration. Write a number and a unit, such as 250ms, 10s, 5m, 2h or 7d."));
        }
        while (!rest.IsEmpty);

        return ticks <= Longest.Ticks
            ? TimeSpan.FromTicks((long)Math.Round(ticks))
            : throw new InputException($"'{text}' is too long: the limit is 100 years.");
    }

    /// <summary>Text that parses back to the same duration.</summary>
    public static string Exact(TimeSpan duration)
    {
        var (name, length) = Units.FirstOrDefault(unit => duration.Ticks % unit.Length.Ticks == 0, Units[^1]);
        return duration == TimeSpan.Zero ? "0" : (duration / length).ToString("0.####", CultureInfo.InvariantCulture) + name;
    }

    /// <summary>Rounded for a person to read.</summary>
    public static string Rough(TimeSpan duration) => duration.TotalSeconds switch
    {
        < 1 => string.Create(CultureInfo.InvariantCulture, $"{duration.TotalMilliseconds:0}ms"),
        < 60 => string.Create(CultureInfo.InvariantCulture, $"{duration.TotalSeconds:0.#}s"),
        < 3_600 => $"{duration.Minutes}m{duration.Seconds:00}s",
        < 86_400 => $"{duration.Hours}h{duration.Minutes:00}m",
        _ => $"{duration.Days}d{duration.Hours:00}h",
    };

    public static TimeSpan Longer(TimeSpan a, TimeSpan b) => a > b ? a : b;

    public static TimeSpan Shorter(TimeSpan a, TimeSpan b) => a < b ? a : b;

    private static TimeSpan? LengthOf(string unit, double number) => unit switch
    {
        "" when number == 0 => TimeSpan.Zero,
        "min" => TimeSpan.FromMinutes(1),
        "sec" => TimeSpan.FromSeconds(1),
        "w" => TimeSpan.FromDays(7),
        _ => Array.Find(Units, known => known.Name == unit) is (not null, var length) ? length : null,
    };
}
