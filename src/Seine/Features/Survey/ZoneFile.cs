using System.Text.RegularExpressions;
using Seine.Inputs;
using Seine.Urls;

namespace Seine.Survey;

/// <summary>
/// Reads the sites in a DNS master file (RFC 1035). A registry's zone gives the domains that it delegates, and its addresses are
/// only those of name servers. A domain's own zone gives its hosts too.
/// </summary>
internal sealed partial class ZoneFile(string path, List<string> sample)
{
    private readonly bool delegates = sample.Exists(line => TypeOf(line) == "NS");

    /// <summary>Known once the file says so. Until then its name stands in: com.zone, db.example.org.</summary>
    private string? origin;

    public static bool Resembles(List<string> lines) =>
        lines.Exists(line => line.StartsWith("$ORIGIN", StringComparison.OrdinalIgnoreCase))
        || lines.Count(line => TypeOf(line) is "SOA" or "NS" or "A" or "AAAA" or "CNAME") * 4
            > lines.Count(line => line.Trim() is [not ';', ..]);

    public IEnumerable<ListedSeed> Read(IEnumerable<(long Number, string Text)> lines, Action<InputProblem> onProblem)
    {
        var (owner, last) = ("", "");
        foreach (var (number, line) in lines)
        {
            if (line is ['$', ..]
                && line.Split([' ', '\t', '\r', '\n', ';'], StringSplitOptions.RemoveEmptyEntries) is [var word, var value, ..])
            {
                origin = word.Equals("$ORIGIN", StringComparison.OrdinalIgnoreCase) ? Absolute(value) : origin;
            }
            else if (Record().Match(line) is { Success: true } record)
            {
                owner = record.Groups[1].Length > 0 ? Absolute(record.Groups[1].Value) : owner;
                var type = record.Groups[2].Value.ToUpperInvariant();
                origin ??= type == "SOA" ? owner : null;
                if (owner == last || !IsSite(owner, type))
                {
                    continue;
                }

                if (SeedUrl.TryRead(last = owner, out var fault) is { } seed)
                {
                    yield return new ListedSeed(seed.Url, seed.GuessedScheme, number, null);
                }
                else
                {
                    onProblem(new InputProblem(path, number, fault.Describe(owner)));
                }
            }
        }
    }

    private static string TypeOf(string line) => Record().Match(line).Groups[2].Value.ToUpperInvariant();

    private static bool IsDomain(string name) => name.Length > 0 && PublicSuffixList.Default.RegistrableDomain(name) is not null;

    private bool IsSite(string name, string type) => !name.AsSpan().ContainsAny('*', '_') && IsDomain(name)
        && (type == "NS" || (type is "A" or "AAAA" or "CNAME" && (origin is null ? !delegates : IsDomain(origin))));

    private string Absolute(string name)
    {
        var zone = origin ?? Affixes().Replace(Path.GetFileName(path), "");
        return (name == "@" ? zone : name.EndsWith('.') || zone is "" or "-" ? name : $"{name}.{zone}").TrimEnd('.')
            .ToLowerInvariant();
    }

    // An owner or none, a lifetime and a class in either order, a type, and data that fits the commonest types.
    [GeneratedRegex(
        @"^([\w*@.-]{1,255})?[ \t]+(?:(?:[0-9][0-9smhdw]{0,20}|IN)[ \t]+){0,2}"
        + @"(A(?=\s+[0-9]+\.[0-9])|AAAA|NS|CNAME|SOA|MX|TXT|SRV|CAA|DS|DNSKEY|RRSIG|NSEC3?|PTR|HTTPS)[ \t]+\S",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Record();

    [GeneratedRegex(@"^db\.|(\.(zone|txt|db|gz))+$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Affixes();
}
