using System.Text.RegularExpressions;

namespace Seine.Technologies;

/// <summary>
/// A pattern from a user's rules. It runs in linear time, or under a time limit if it has look-arounds or back-references. The
/// linear engine is dear to build, so it is built when the prefilter first lets a text through.
/// </summary>
internal sealed partial class RegexPattern : IPattern
{
    private const RegexOptions Options = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;
    private const int LongestVersion = 32;
    private const int MostTimeOuts = 5;

    private static readonly TimeSpan TimeLimit = TimeSpan.FromMilliseconds(500);

    private readonly Lazy<Regex>? regex;
    private readonly string prefix;
    private readonly string? version;
    private int timeOuts;

    /// <param name="name">The header, cookie or meta tag whose value it looks at, if any.</param>
    /// <param name="version">A template such as <c>\1</c> or <c>\1?new:old</c>.</param>
    /// <exception cref="ArgumentException">It is no regular expression.</exception>
    public RegexPattern(string? name, string pattern, string? version)
    {
        (prefix, this.version) = (name is null ? "" : $"{name}:", version);

        // A run of anything at either end changes nothing but the length of the match, and so the work of reading its groups.
        pattern = RunAtAnEnd().Replace(pattern, run => run.Value[1] == '+' ? "." : "").Replace("[^]", @"[\s\S]")
            .Replace(@"\_", "_");
        var literals = RegexLiterals.Of($"{new Regex(pattern, Options)}");
        Literals = name is null || (literals is [_, ..] && literals.TrueForAll(text => text.Length >= Prefilter.ShortestLiteral))
            ? literals
            : [prefix];
        regex = pattern.Length == 0 ? null : new(() => Build(pattern));
    }

    public IReadOnlyList<string> Literals { get; }

    public PatternMatch? Match(string text)
    {
        if (!text.StartsWith(prefix, StringComparison.OrdinalIgnoreCase) || timeOuts >= MostTimeOuts)
        {
            return null;
        }

        if (regex is null)
        {
            return new(0, text.Length, null);
        }

        try
        {
            var value = prefix.Length == 0 ? text : text[prefix.Length..].TrimStart();
            var (match, skipped) = (regex.Value.Match(value), text.Length - value.Length);
            return match.Success ? new(skipped + match.Index, skipped + match.Index + match.Length, VersionIn(match)) : null;
        }
        catch (RegexMatchTimeoutException)
        {
            Interlocked.Increment(ref timeOuts);
            return null;
        }
    }

    private static Regex Build(string pattern)
    {
        try
        {
            return new Regex(pattern, Options | RegexOptions.NonBacktracking);
        }
        catch (NotSupportedException)
        {
            return new Regex(pattern, Options, TimeLimit);
        }
    }

    private string? VersionIn(Match match)
    {
        string Group(Match reference) => match.Groups[reference.Groups[1].Value[0] - '0'].Value;
        var chosen = Choice().Replace(version ?? "", choice => choice.Groups[Group(choice) is "" ? 3 : 2].Value);
        var text = Reference().Replace(chosen, Group).Trim();
        return text.Length is > 0 and <= LongestVersion && !text.Any(char.IsControl) ? text : null;
    }

    [GeneratedRegex(@"^\.[*+]\??|(?<!\\)\.[*+]\??$")]
    private static partial Regex RunAtAnEnd();

    [GeneratedRegex(@"\\([0-9])\?([^:]*):(.*)$")]
    private static partial Regex Choice();

    [GeneratedRegex(@"\\([0-9])")]
    private static partial Regex Reference();
}
