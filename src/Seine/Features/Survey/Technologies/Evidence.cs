using System.Text;
using Seine.Urls;

namespace Seine.Technologies;

/// <summary>
/// The rules that one response has matched, and what they add up to. A rule counts once however often it matches.
/// </summary>
internal sealed class Evidence(RuleSet rules)
{
    private const int MostShown = 4;
    private const int LongestShown = 120;

    private readonly HashSet<Rule> candidates = [];
    private readonly Dictionary<Rule, Hit> hits = [];

    public void Show(ResponsePart place, ReadOnlySpan<byte> text) => Match(place, text, Rule.Sure, isPath: false);

    public void Show(ResponsePart place, string text) => Show(place, Encoding.UTF8.GetBytes(text));

    /// <param name="isHere">It has the page's origin, so its path tells where the product is installed.</param>
    public void ShowAsset(WebUrl url, bool isOwn, bool isHere) =>
        Match(
            ResponsePart.Asset, Encoding.UTF8.GetBytes(isHere ? url.PathAndQuery : url.Href), isOwn ? Rule.Sure : Rule.Weak,
            isHere);

    public List<DetectedProduct> Weigh()
    {
        List<DetectedProduct> found = [];
        foreach (var rule in hits.Keys)
        {
            if (!found.Exists(item => item.Product == rule.Product))
            {
                found.Add(Sum(rule.Product));
            }
        }

        found.RemoveAll(item => item.Weight < Rule.Sure);
        bool Has(string name) => found.Exists(other => other.Product == rules.Named(name));
        found = found.FindAll(item => item.Product.Requires is [] || item.Product.Requires.Exists(Has));
        found = found.FindAll(
            item => !found.Exists(other => other.Product.Excludes.Exists(name => rules.Named(name) == item.Product)));
        found.Sort((a, b) => a.Weight != b.Weight ? b.Weight - a.Weight : string.CompareOrdinal(a.Product.Name, b.Product.Name));
        for (var i = 0; i < found.Count; i++)
        {
            foreach (var (name, weight) in found[i].Product.Implies)
            {
                if (weight >= Rule.Sure && rules.Named(name) is { } implied && !Has(name))
                {
                    found.Add(new DetectedProduct(implied, 0, null, [$"implied by {found[i].Product.Name}"]));
                }
            }
        }

        // A shop that is a plugin stands behind the system that it plugs into.
        var plugins = found.FindAll(item =>
            item.Product.Implies.Exists(other => rules.Named(other.Name)?.Category == "cms"));
        found.RemoveAll(plugins.Contains);
        found.AddRange(plugins);
        return found;
    }

    /// <summary>Of the products that were found, the one that the Server header names first.</summary>
    public string? ServerAmong(List<DetectedProduct> found)
    {
        var (server, end) = ((string?)null, int.MaxValue);
        foreach (var (rule, hit) in hits)
        {
            if (rule.Product.Category is "server" or "cdn" && hit.End < end
                && found.Exists(other => other.Product == rule.Product)
                && hit.Excerpt.StartsWith("header Server:", StringComparison.OrdinalIgnoreCase))
            {
                (server, end) = (rule.Product.Name, hit.End);
            }
        }

        return server;
    }

    private static string Excerpt(ResponsePart place, string text, PatternMatch match)
    {
        var part = text.Length <= LongestShown ? text
            : text.AsSpan(match.Start, Math.Min(match.End - match.Start, LongestShown));
        var words = Encoding.UTF8.GetString(Encoding.UTF8.GetBytes($"{part}"))
            .Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        return $"{place.ToString().ToLowerInvariant()} {string.Join(' ', words).TrimEnd(':')}";
    }

    private void Match(ResponsePart place, ReadOnlySpan<byte> bytes, int mostWeight, bool isPath)
    {
        if (bytes.IsEmpty)
        {
            return;
        }

        rules.At(place).Find(bytes, candidates);
        if (candidates.Count == 0)
        {
            return;
        }

        var text = Encoding.UTF8.GetString(bytes);
        foreach (var rule in candidates)
        {
            var (weight, earlier) = (Math.Min(rule.Weight, mostWeight), hits.GetValueOrDefault(rule));
            if ((earlier is { Version: not null } && earlier.Weight >= weight) || rule.Pattern.Match(text) is not { } match)
            {
                continue;
            }

            if (earlier is null || weight > earlier.Weight || (weight == earlier.Weight && match.Version is not null))
            {
                var folder = isPath ? text[..(text.LastIndexOf('/', match.Start) + 1)] : null;
                hits[rule] = new Hit(weight, match.Version, Excerpt(place, text, match), match.End, folder);
            }
        }

        candidates.Clear();
    }

    /// <summary>The earliest rule that has a version gives it, unless a later one is more exact.</summary>
    private DetectedProduct Sum(Product product)
    {
        var sum = new DetectedProduct(product, 0, null, []);
        foreach (var rule in product.Rules)
        {
            if (hits.TryGetValue(rule, out var hit))
            {
                var isBetter = hit.Version != sum.Version && Versions.Covers(hit.Version, sum.Version);
                if ((isBetter || sum.Evidence.Count < MostShown) && !sum.Evidence.Contains(hit.Excerpt))
                {
                    sum.Evidence.Add(hit.Excerpt);
                }

                sum = sum with
                {
                    // What a site says of itself outweighs the remains of the system that it had before.
                    Weight = sum.Weight
                        + (hit.Weight * (rule.Place == ResponsePart.Generator && hit.Weight == Rule.Sure ? 5 : 1)),
                    Version = isBetter ? hit.Version : sum.Version,
                    Folder = sum.Folder ?? hit.Folder,
                };
            }
        }

        return sum;
    }

    private sealed record Hit(int Weight, string? Version, string Excerpt, int End, string? Folder);
}
