using System.Text.RegularExpressions;

namespace Seine.Parsing;

/// <summary>What a page, or its headers, ask of crawlers.</summary>
[Flags]
internal enum RobotsDirectives
{
    None = 0,
    NoIndex = 1,
    NoFollow = 2,
}

/// <summary>Reads the small languages that a header and a meta element share.</summary>
internal static partial class Directives
{
    /// <summary>Reads <c>noindex, otherbot: nofollow</c>. An agent's name governs the rules that follow it.</summary>
    public static RobotsDirectives Robots(ReadOnlySpan<char> value, string agentToken)
    {
        var found = RobotsDirectives.None;
        var applies = true;
        foreach (var range in value.SplitAny(",;"))
        {
            var rules = value[range].Trim();
            if (rules.IndexOf(':') is > 0 and var colon && rules[..colon].TrimEnd() is var name && AgentName().IsMatch(name))
            {
                applies = Is(name, agentToken) || Is(name, "robots") || name is "*";
                rules = rules[(colon + 1)..];
            }

            foreach (var word in rules.SplitAny(" \t\r\n"))
            {
                var isNone = Is(rules.Trim(), "none");
                found |= applies && (isNone || Is(rules[word], "noindex")) ? RobotsDirectives.NoIndex : 0;
                found |= applies && (isNone || Is(rules[word], "nofollow")) ? RobotsDirectives.NoFollow : 0;
            }
        }

        return found;
    }

    /// <summary>The target of <c>5; url='next.html'</c>, or null when the page only reloads itself.</summary>
    public static string? RefreshTarget(string? value)
    {
        if (value is null || RefreshDelay().Match(value) is not { Success: true } delay)
        {
            return null;
        }

        var target = value[delay.Length..];
        target = target is [('"' or '\'') and var quote, .. var quoted] ? quoted.Split(quote, 2)[0] : target;
        return target.Length > 0 ? target : null;
    }

    /// <summary>The targets in a Link header that have this relation.</summary>
    public static IEnumerable<string> LinkTargets(string header, string relation) =>
        Links(header, relation).Select(link => link.Groups[1].Value);

    /// <summary>The targets in a Link header that are the page in another language.</summary>
    public static IEnumerable<string> Translations(string header) =>
        Links(header, "alternate").Where(link => Hreflang().IsMatch(link.Groups[2].Value)).Select(link => link.Groups[1].Value);

    private static IEnumerable<Match> Links(string header, string relation) => LinkValue().Matches(header)
        .Where(link => Relations().Match(link.Groups[2].Value).Groups[1].Value.Split(' ').Any(word => Is(word, relation)));

    private static bool Is(ReadOnlySpan<char> word, string expected) => word.Equals(expected, StringComparison.OrdinalIgnoreCase);

    // Not a rule that takes a value, nor the hour of a date.
    [GeneratedRegex(@"^(?!max-|unavailable_after)[^\s]+$", RegexOptions.IgnoreCase)]
    private static partial Regex AgentName();

    [GeneratedRegex(@"^\s*(?>[0-9.]+)(?=[\s;,]|$)\s*[;,]?\s*(url\s*=\s*)?", RegexOptions.IgnoreCase)]
    private static partial Regex RefreshDelay();

    [GeneratedRegex("""<([^<>]*)>((?>[^",<]+|"[^"]*")*)""")]
    private static partial Regex LinkValue();

    [GeneratedRegex(""";\s*rel\s*=\s*["']?([^"';]*)""", RegexOptions.IgnoreCase)]
    private static partial Regex Relations();

    [GeneratedRegex(@";\s*hreflang\s*=", RegexOptions.IgnoreCase)]
    private static partial Regex Hreflang();
}
