using System.Globalization;
using System.Text.Json;
using Seine.Inputs;

namespace Seine.Technologies;

/// <summary>
/// Reads rules in Wappalyzer's format, which the user brings. Matchers that need a browser or DNS are passed over.
/// </summary>
internal sealed class WappalyzerRules
{
    private const string Categories = "categories.json";
    private const int MostProblemsShown = 5;

    private static readonly JsonDocumentOptions Lenient =
        new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip };

    private static readonly Dictionary<string, ResponsePart> Places = new()
    {
        ["headers"] = ResponsePart.Header,
        ["cookies"] = ResponsePart.Cookie,
        ["meta"] = ResponsePart.Meta,
        ["html"] = ResponsePart.Html,
        ["url"] = ResponsePart.Url,
        ["scriptSrc"] = ResponsePart.Source,
        ["script"] = ResponsePart.Source,
        ["scripts"] = ResponsePart.Inline,
    };

    private readonly Dictionary<string, string> categoryNames = [];
    private readonly List<string> problems = [];

    /// <param name="path">A file, or a folder of them at any depth.</param>
    /// <exception cref="InputException">It holds no rule, or a file that is not JSON.</exception>
    public static List<Product> Read(string path, Action<string>? notice)
    {
        var everywhere = new EnumerationOptions { RecurseSubdirectories = true, MatchCasing = MatchCasing.CaseInsensitive };
        string[] files =
            Directory.Exists(path) ? [.. Directory.GetFiles(path, "*.json", everywhere).Order(StringComparer.Ordinal)]
            : File.Exists(path) ? [path]
            : throw new InputException($"SiteOptions.Rules: there is no folder {path}.");
        var reader = new WappalyzerRules();
        var products = files.OrderBy(file => Path.GetFileName(file) != Categories).SelectMany(reader.ReadFile).ToList();
        reader.problems.Take(MostProblemsShown).ToList().ForEach(problem => notice?.Invoke(problem));
        var usable = products.Count(product => product.Rules.Count > 0);
        if (usable == 0)
        {
            throw new InputException(
                $"SiteOptions.Rules: {path} holds no usable rule. It takes JSON files in Wappalyzer's format, with any of "
                + "headers, cookies, meta, html, scriptSrc, scripts and url.");
        }

        var leftOut = reader.problems.Count > 0 ? $" Patterns left out: {reader.problems.Count:N0}." : "";
        notice?.Invoke(
            $"{path} has rules that work without a browser for {usable:N0} of {products.Count:N0} technologies.{leftOut}");
        return products;
    }

    private static JsonElement Member(JsonElement parent, string name) =>
        parent.ValueKind == JsonValueKind.Object && parent.TryGetProperty(name, out var value) ? value : default;

    private static List<JsonProperty> Members(JsonElement parent) =>
        parent.ValueKind == JsonValueKind.Object ? [.. parent.EnumerateObject()] : [];

    private static IEnumerable<string> Texts(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Array => value.EnumerateArray().SelectMany(Texts),
        JsonValueKind.String => [$"{value}"],
        JsonValueKind.Number when value.TryGetDouble(out var number) => [number.ToString(CultureInfo.InvariantCulture)],
        _ => [],
    };

    /// <summary>Splits <c>pattern\;version:\1\;confidence:50</c>.</summary>
    private static (string Text, string? Version, int Weight) Split(string entry)
    {
        var parts = entry.Split(@"\;");
        string? Tag(string name) =>
            parts.Skip(1).FirstOrDefault(part => part.StartsWith(name, StringComparison.Ordinal))?[name.Length..];
        return (
            parts[0], Tag("version:"), int.TryParse(Tag("confidence:"), out var weight) ? Math.Clamp(weight, 0, 100) : Rule.Sure);
    }

    private List<Product> ReadFile(string file)
    {
        try
        {
            var root = JsonElement.Parse(TextFile.ReadAllText(file).TrimEnd('\u001A'), Lenient);
            var isCategories = Path.GetFileName(file) == Categories;
            foreach (var category in Members(isCategories ? root : Member(root, "categories")))
            {
                categoryNames[category.Name] = Texts(Member(category.Value, "name")).FirstOrDefault() ?? "";
            }

            var listed = Members(Member(root, "technologies")).Concat(Members(Member(root, "apps"))).ToList();
            return isCategories || Path.GetFileName(file) == "schema.json" ? [] : (listed is [] ? Members(root) : listed)
                .FindAll(entry => entry.Value.ValueKind == JsonValueKind.Object && !string.IsNullOrWhiteSpace(entry.Name))
                .ConvertAll(entry => ReadProduct(file, InputProblem.Printable(entry.Name).Trim(), entry.Value));
        }
        catch (Exception e) when (e is JsonException or InvalidOperationException)
        {
            var line = (e as JsonException)?.LineNumber + 1;
            throw new InputException(
                $"SiteOptions.Rules: {file} is not valid JSON{(line is null ? "" : $" at line {line}")}.", e);
        }
    }

    private Product ReadProduct(string file, string name, JsonElement body)
    {
        var kinds = Texts(Member(body, "cats")).Select(CategoryOf).ToList();
        var product = new Product(name, kinds.Find(kind => kind is "cms" or "shop") ?? kinds.FirstOrDefault() ?? "other");
        product.Implies.AddRange(Texts(Member(body, "implies")).Select(Split).Select(entry => (entry.Text, entry.Weight)));
        product.Requires.AddRange(Texts(Member(body, "requires")).Select(entry => Split(entry).Text));
        product.Excludes.AddRange(Texts(Member(body, "excludes")).Select(entry => Split(entry).Text));
        foreach (var (matcher, place) in Places)
        {
            var value = Member(body, matcher);
            var named = Members(value).SelectMany(
                member => Texts(member.Value).DefaultIfEmpty(""), (member, entry) => (Key: (string?)member.Name, Entry: entry));
            foreach (var (key, entry) in named.Concat(
                Texts(value).Where(entry => entry is not "").Select(entry => ((string?)null, entry))))
            {
                var (text, version, weight) = Split(entry);
                try
                {
                    product.Rules.Add(new Rule(product, place, new RegexPattern(key, text, version), weight));
                }
                catch (ArgumentException)
                {
                    problems.Add(
                        $"{new InputProblem(file, 0, $"a pattern under '{matcher}' of {name} is no regular expression.")}");
                }
            }
        }

        return product;
    }

    /// <summary>
    /// The format's numbers for the categories that Seine has a word for. Others take their names from the set.
    /// </summary>
    private string CategoryOf(string number) => number switch
    {
        "1" or "8" or "11" => "cms",
        "6" => "shop",
        "22" => "server",
        "31" => "cdn",
        "12" or "18" => "framework",
        _ => categoryNames.GetValueOrDefault(number) is [_, ..] name ? name.ToLowerInvariant() : "other",
    };
}
