using System.Globalization;
using Seine.Inputs;
using Seine.Parsing;
using Tomlyn;
using Tomlyn.Model;

namespace Seine.Crawling;

/// <summary>
/// Crawl settings in TOML. Keys are the flags' names, with hyphens or underscores; <c>urls</c> and <c>output</c> stand for the
/// arguments. A relative path is taken from the file's own folder.
/// </summary>
internal sealed class ConfigFile
{
    private const string Urls = "urls";
    private const string Output = "output";
    private const string Fields = "fields";
    private const string Rows = "field-rows";

    private readonly string path;
    private readonly Dictionary<string, object> entries = [];

    /// <exception cref="InputException">The file cannot be read, is not TOML or has an unknown key.</exception>
    public ConfigFile(string path)
    {
        this.path = path;
        string[] known = [Urls, Output, Fields, .. CrawlSettings.All.Select(setting => setting.Name)];
        foreach (var (key, value) in Parse(path))
        {
            var name = key.Replace('_', '-').ToLowerInvariant() is var plain && plain == "url" ? Urls : plain;
            if (!known.Contains(name))
            {
                var hint = value is TomlTable
                    ? "Settings stand at the top of the file, under no [heading]. "
                    : Spelling.Suggest(name, known);
                throw new InputException($"{path}: there is no setting '{key}'. {hint}'seine crawl --help' lists them all.");
            }

            if (!entries.TryAdd(name, value))
            {
                throw new InputException($"{path}: {name} is set twice. Keep one.");
            }
        }
    }

    public string? Folder => entries.ContainsKey(Output) ? Locate(Single(Output)[0]) : null;

    public CrawlOptions ApplyTo(CrawlOptions options)
    {
        options = entries.ContainsKey(Urls) ? options with { Seeds = Values(Urls) } : options;
        foreach (var setting in CrawlSettings.All)
        {
            var values = !entries.ContainsKey(setting.Name) ? null
                : setting.Name == Rows ? RowsOf(entries[Rows])
                : setting.IsList ? Values(setting.Name) : Single(setting.Name);
            if (setting.Name == "field" && entries.TryGetValue(Fields, out var templates))
            {
                values = [.. values ?? [], .. FieldsOf("", templates)];
            }

            if (setting.Name == "seeds" && values is not null)
            {
                // People list their URLs under this key as readily as a file of them.
                var isUrl = values.ToLookup(value => value.Contains("://", StringComparison.Ordinal));
                (options, values) = (options with { Seeds = [.. options.Seeds, .. isUrl[true]] }, [.. isUrl[false]]);
            }

            try
            {
                options = values is null
                    ? options
                    : setting.Apply(options, setting.IsPath ? Array.ConvertAll(values, Locate) : values);
            }
            catch (InputException e)
            {
                throw new InputException($"{path}: {ErrorText.WithKeys(e.Message)}", e);
            }
        }

        return options;
    }

    public static TomlTable Parse(string path)
    {
        var text = TextFile.ReadAllText(path).ReplaceLineEndings("\n").TrimEnd('\u001A');
        try
        {
            return TomlSerializer.Deserialize<TomlTable>(text) ?? [];
        }
        catch (TomlException e)
        {
            // The parser's message may quote the line, and the line may hold a password.
            var line = text.Split('\n').ElementAtOrDefault((e.Line ?? 1) - 1) ?? "";
            var hint = line.AsSpan().ContainsAny("“”‘’") ? "Use straight quotes, not curly ones."
                : line.Contains('\uFFFD') ? "The line has a byte that is not UTF-8. Save the file as UTF-8."
                : line.Contains('\u00A0') ? "The line has a no-break space. Type a plain one in its place."
                : line.StartsWith("```", StringComparison.Ordinal) ? "Remove the Markdown fence around it."
                : line.Contains('\\') ? "Put text with backslashes in single quotes: exclude = ['\\.pdf$']."
                : "Write each key once, as key = value, with text and durations in quotes: delay = \"1s\".";
            throw new InputException($"{path}:{e.Line}:{e.Column}: this is not valid TOML. {hint}", e);
        }
    }

    private IEnumerable<string> FieldsOf(string pattern, object table) => table is TomlTable fields
        ? fields.SelectMany(entry => entry.Value is string selector ? [FieldText.OfField(pattern, entry.Key, selector)]
            : FieldsOf(entry.Key, pattern is "" ? entry.Value : ""))
        : throw new InputException(
            $"{path}: write fields as a table, [fields.'URL-PATTERN'], of lines such as price = \".price\".");

    private string[] RowsOf(object value) => value switch
    {
        string selector => [FieldText.OfRows(null, selector)],
        TomlTable table when table.Values.All(selector => selector is string) =>
            [.. table.Select(entry => FieldText.OfRows(entry.Key, (string)entry.Value))],
        _ => throw new InputException(
            $"{path}: write {Rows} = \".product\", or a table, [{Rows}], of lines such as 'URL-PATTERN' = \".product\"."),
    };

    private string[] Values(string name) =>
        entries[name] is TomlArray array ? [.. array.Select(value => TextOf(name, value))] : [TextOf(name, entries[name])];

    private string[] Single(string name) =>
        entries[name] is TomlArray ? throw new InputException($"{path}: {name} takes one value, not a list.") : Values(name);

    private string TextOf(string name, object? value) => value switch
    {
        string or long or double or bool => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
        _ => throw new InputException($"{path}: {name} takes text, a number, true or false, or a list of those."),
    };

    private string Locate(string file) =>
        file is "-" or "" ? file : Path.GetFullPath(file, Path.GetDirectoryName(Path.GetFullPath(path)) ?? "/");
}
