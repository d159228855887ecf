using System.Globalization;
using Seine.Crawling;
using Tomlyn;
using Tomlyn.Model;

namespace Seine.Watching;

/// <summary>Watches as TOML: a <c>[[watch]]</c> table for each, whose keys are the flags of <c>seine watch add</c>.</summary>
public static class WatchFile
{
    private const string PublicOnly = "public_only";

    /// <summary>Reads and checks every watch of a file.</summary>
    /// <param name="owner">Owns the watches that name no owner.</param>
    /// <param name="mayReachPrivate">
    /// Whether the file's author is trusted. A watch with <c>public_only = true</c> never is.
    /// </param>
    /// <exception cref="InputException">The file cannot be read, or a watch in it cannot be used.</exception>
    public static IReadOnlyList<Watch> Read(string path, string owner, bool mayReachPrivate = false)
    {
        var tables = ConfigFile.Parse(path).SelectMany(entry => (entry.Key.ToLowerInvariant(), entry.Value) switch
        {
            ("watch" or "watches", TomlTableArray many) => many.AsEnumerable(),
            ("watch" or "watches", TomlTable one) => [one],
            ("watch" or "watches", TomlArray inline) when inline.All(item => item is TomlTable) => inline.Cast<TomlTable>(),
            _ => throw new InputException(
                $"{path}: '{entry.Key}' stands outside any watch. Start each watch with a line [[watch]]."),
        });
        Require.That(tables.Any(), $"{path} holds no watch. Start each with a line [[watch]].");
        return [.. tables.Select((table, index) =>
        {
            try
            {
                return table.Aggregate(new Watch(owner, "") { MayReachPrivate = mayReachPrivate }, With) is { Url: not "" } watch
                    ? watch.Checked()
                    : throw new InputException("It has no url. Add a line such as url = \"https://example.com/\".");
            }
            catch (InputException e)
            {
                throw new InputException($"{path}: watch {index + 1}: {ErrorText.WithKeys(e.Message)}", e);
            }
        })];
    }

    /// <summary>Text that <see cref="Read"/> reads back. Settings that have their defaults are left out.</summary>
    public static string Write(IEnumerable<Watch> watches)
    {
        var (tables, defaults) = (new TomlTableArray(), new Watch("", ""));
        foreach (var watch in watches ?? [])
        {
            var table = new TomlTable { ["url"] = watch.Url };
            foreach (var setting in WatchSetting.All.Where(setting => !setting.Read(watch).SequenceEqual(setting.Read(defaults))))
            {
                var (values, list) = (setting.Read(watch), new TomlArray());
                values.ToList().ForEach(list.Add);
                table[setting.Key] = setting.IsList ? list
                    : setting.ValueName == "N" ? long.Parse(values[0], CultureInfo.InvariantCulture)
                    : values[0];
            }

            if (!watch.MayReachPrivate)
            {
                table[PublicOnly] = true;
            }

            tables.Add(table);
        }

        return tables.Count == 0 ? "" : TomlSerializer.Serialize(new TomlTable { ["watch"] = tables });
    }

    private static Watch With(Watch watch, KeyValuePair<string, object> entry)
    {
        var key = entry.Key.Replace('-', '_').ToLowerInvariant();
        var setting = WatchSetting.All.FirstOrDefault(setting => setting.Key == key || setting.Flag[2..] == key);
        return (key, entry.Value) switch
        {
            ("url", var url) => watch with { Url = TextOf(key, url) },
            (PublicOnly, var on) =>
                watch with { MayReachPrivate = !SettingTypes.Switch.Parse(TextOf(key, on)) && watch.MayReachPrivate },
            _ when setting is null => throw new InputException(
                $"There is no setting '{entry.Key}'. "
                + $"{Spelling.Suggest(key, WatchSetting.All.Select(known => known.Key).Append("url"))}"
                + "'seine watch add --help' lists them all."),
            (_, TomlTable weights) when setting.Key == "keywords" =>
                setting.Apply(watch, [.. weights.Select(pair => $"{pair.Key}={(pair.Value is long weight ? weight : 0)}")]),
            (_, TomlArray list) when setting.IsList => setting.Apply(watch, [.. list.Select(value => TextOf(key, value))]),
            (_, var value) => setting.Apply(watch, [TextOf(key, value)]),
        };
    }

    private static string TextOf(string key, object? value) => value is string or long or double or bool
        ? Convert.ToString(value, CultureInfo.InvariantCulture) ?? ""
        : throw new InputException($"{key} takes one text or number here.");
}
