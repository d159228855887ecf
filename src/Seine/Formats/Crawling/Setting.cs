using System.Globalization;
using System.Runtime.CompilerServices;
using Seine.Units;

namespace Seine.Crawling;

/// <summary>
/// One crawl option as text. The same description serves as a flag, as a key of the TOML file and as what a folder remembers.
/// </summary>
/// <param name="ValueName">What help calls its value. A switch has none.</param>
/// <param name="Getter">The source text of the function that reads it, such as <c>o => o.Fetch.MaxSize</c>.</param>
internal sealed record Setting(
    string Name, string? ValueName, string Help, string Getter,
    Func<CrawlOptions, IReadOnlyList<string>> Read, Func<CrawlOptions, IReadOnlyList<string>, CrawlOptions> Write)
{
    public bool IsList { get; init; }

    /// <summary>Its values name files, so they are made absolute where they are given.</summary>
    public bool IsPath { get; init; }

    public bool IsRemembered { get; init; } = true;

    /// <summary>What a program sets, and what errors call it: <c>FetchOptions.MaxSize</c>.</summary>
    public string Property
    {
        get => field ?? Getter.TrimEnd(')').Split(' ', '(')[^1].Split('.') switch
        {
            ["s", var name] => $"SharingOptions.{name}",
            [_, "Credentials", var name] => $"Credentials.{name}",
            [_, var group, var name] => $"{group.TrimEnd('s')}Options.{name}",
            var path => $"CrawlOptions.{path[^1]}",
        };
        init;
    }

    /// <exception cref="InputException">A value cannot be read.</exception>
    public CrawlOptions Apply(CrawlOptions options, IReadOnlyList<string> values)
    {
        try
        {
            return Write(options, values) with { Given = [.. options.Given, Name] };
        }
        catch (InputException e)
        {
            throw new InputException($"{Property}: {e.Message}", e);
        }
    }

    public static Setting Of<T>(
        string name, SettingType<T> type, string help, Func<CrawlOptions, T> get, Func<CrawlOptions, T, CrawlOptions> set,
        [CallerArgumentExpression(nameof(get))] string getter = "") =>
        new(name, type.ValueName, help, getter,
            options => [type.Format(get(options))], (options, values) => set(options, type.Parse(values[^1])));

    /// <summary>An empty value stands for no entry, so that a flag can clear a remembered list.</summary>
    public static Setting List(
        string name, string valueName, string help,
        Func<CrawlOptions, IReadOnlyList<string>> get, Func<CrawlOptions, IReadOnlyList<string>, CrawlOptions> set,
        [CallerArgumentExpression(nameof(get))] string getter = "") =>
        new(name, valueName, help, getter, get,
            (options, values) => set(options, [.. values.Where(value => value.Length > 0)]))
        {
            IsList = true,
        };

    /// <summary>A list whose entries can hold no comma, so that one value may give several.</summary>
    public static Setting Names(
        string name, string valueName, string help,
        Func<CrawlOptions, IReadOnlyList<string>> get, Func<CrawlOptions, IReadOnlyList<string>, CrawlOptions> set,
        [CallerArgumentExpression(nameof(get))] string getter = "") =>
        List(name, valueName, help, get, (options, values) => set(options,
            [.. values.SelectMany(value =>
                value.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))]), getter);
}

internal sealed record SettingType<T>(string? ValueName, Func<string, T> Parse, Func<T, string> Format);

internal static class SettingTypes
{
    public static SettingType<bool> Switch { get; } = new(
        null, text => bool.TryParse(text, out var on) ? on : throw new InputException($"'{text}' is neither true nor false."),
        on => on ? "true" : "false");

    public static SettingType<TimeSpan> Duration { get; } = new("D", Durations.Parse, Durations.Exact);

    public static SettingType<long> Size { get; } = new("S", Sizes.Parse, Sizes.Exact);

    public static SettingType<int> Number { get; } = new(
        "N", text => (int)Whole(text, int.MaxValue), number => number.ToString(CultureInfo.InvariantCulture));

    public static SettingType<long> LargeNumber { get; } = new(
        "N", text => Whole(text, long.MaxValue), number => number.ToString(CultureInfo.InvariantCulture));

    public static SettingType<double> Fraction { get; } = new(
        "X",
        text => double.TryParse(text, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var number)
            && number is > 0 and <= 1
            ? number
            : throw new InputException($"'{text}' is not a number above 0 and at most 1, such as 0.8."),
        number => number.ToString(CultureInfo.InvariantCulture));

    public static SettingType<double> Share { get; } =
        Fraction with { Parse = text => text.Trim() is "0" or "0.0" ? 0 : Fraction.Parse(text) };

    public static SettingType<string?> Text(string valueName) =>
        new(valueName, text => text is "" ? null : text, text => text ?? "");

    public static SettingType<T> Choice<T>() where T : struct, Enum
    {
        var names = Enum.GetValues<T>()
            .ToDictionary(value => value.ToString().ToLowerInvariant(), StringComparer.OrdinalIgnoreCase);
        return new(
            string.Join('|', names.Keys),
            text => names.TryGetValue(text, out var value)
                ? value
                : throw new InputException($"'{text}' is not one of {string.Join(", ", names.Keys)}."),
            value => value.ToString().ToLowerInvariant());
    }

    /// <summary>The same type, with a word such as "auto" or "none" that stands for no value.</summary>
    public static SettingType<T?> Or<T>(this SettingType<T> type, string word) where T : struct => new(
        $"{type.ValueName}|{word}",
        text => text.Trim().Equals(word, StringComparison.OrdinalIgnoreCase) ? null : type.Parse(text),
        value => value is { } present ? type.Format(present) : word);

    private static long Whole(string text, long most) =>
        long.TryParse(text.Trim(), NumberStyles.None, CultureInfo.InvariantCulture, out var number) && number <= most
            ? number
            : throw new InputException($"'{text}' is not a whole number from 0 to {most:N0}.");
}
