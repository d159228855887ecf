using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Seine.Charsets;

namespace Seine.Robots;

/// <summary>Collects the lines of a robots.txt that speak to one crawler, forgiving the usual slips of the pen.</summary>
internal sealed partial class RobotsParser(string agent)
{
    private static readonly TimeSpan LongestDelay = TimeSpan.FromDays(365);

    private readonly AgentGroup named = new();
    private readonly AgentGroup everyone = new();
    private readonly List<string> sitemaps = [];
    private bool groupHasRules;

    public static RobotsRules Parse(ReadOnlySpan<byte> body, string agentToken)
    {
        var parser = new RobotsParser(agentToken);
        var text = Unwrap(body[..Math.Min(body.Length, RobotsRules.MaxBytes)]);
        if (body.Length >= RobotsRules.MaxBytes)
        {
            // Half a rule would match more than its author meant.
            text = text[..(text.LastIndexOfAny("\r\n"u8) + 1)];
        }

        foreach (var range in text.SplitAny("\r\n"u8))
        {
            var line = text[range];
            parser.Read((line.IndexOf((byte)'#') is >= 0 and var comment ? line[..comment] : line).Trim(" \t\v\f"u8));
        }

        var audience = parser.named.HasGroup ? parser.named : parser.everyone;
        return new([.. audience.Rules], audience.CrawlDelay, [.. parser.sitemaps.Distinct()]);
    }

    /// <summary>The name that a user agent answers to: its leading letters, hyphens and underscores.</summary>
    public static string TokenOf(string userAgent) => ProductToken().Match(userAgent).Value;

    /// <summary>The text as UTF-8, without a byte-order mark or the start of one.</summary>
    private static ReadOnlySpan<byte> Unwrap(ReadOnlySpan<byte> body) => Charset.FromByteOrderMark(body) is { IsUtf16: true } wide
        ? Encoding.UTF8.GetBytes(wide.GetString(body))
        : body[body.CommonPrefixLength(Encoding.UTF8.Preamble)..];

    private void Read(ReadOnlySpan<byte> line)
    {
        var end = line.IndexOfAny(": \t"u8);
        if (end == "user".Length && line.IndexOf((byte)':') is var colon && colon > end)
        {
            end = colon;
        }

        if (end <= 0)
        {
            return;
        }

        var value = line[end..].TrimStart(" \t"u8);
        value = value is [(byte)':', .. var rest] ? rest.TrimStart(" \t"u8) : value;
        switch (Encoding.ASCII.GetString(line[..end]).TrimEnd().ToLowerInvariant())
        {
            case "user-agent" or "useragent" or "user agent" or "user_agent":
                ReadAgent(Encoding.ASCII.GetString(value));
                break;
            case "allow":
                ReadRule(allows: true, value);
                break;
            case "disallow" or "disalow" or "dissallow" or "dissalow" or "desallow":
                ReadRule(allows: false, value);
                break;
            case "crawl-delay" or "crawldelay" or "crawl_delay":
                ReadDelay(Encoding.ASCII.GetString(value));
                break;
            case "sitemap" or "site-map" when !value.IsEmpty:
                sitemaps.Add(Encoding.UTF8.GetString(value));
                break;
        }
    }

    private void ReadAgent(string value)
    {
        if (groupHasRules)
        {
            named.IsCurrent = everyone.IsCurrent = groupHasRules = false;
        }

        if (value is "*" or ['*', ' ' or '\t', ..])
        {
            everyone.IsCurrent = true;
        }
        else if (agent.Length > 0 && TokenOf(value).Equals(agent, StringComparison.OrdinalIgnoreCase))
        {
            named.IsCurrent = named.HasGroup = true;
        }
    }

    private void ReadRule(bool allows, ReadOnlySpan<byte> value)
    {
        groupHasRules = true;
        if (value.IsEmpty || Current is not { } listener)
        {
            return;
        }

        var pattern = new StringBuilder(value.Length);
        foreach (var b in value)
        {
            _ = b is >= 0x20 and < 0x7F ? pattern.Append((char)b) : pattern.Append(CultureInfo.InvariantCulture, $"%{b:X2}");
        }

        listener.Rules.Add(new(allows, pattern.ToString()));
    }

    private void ReadDelay(string value)
    {
        if (Current is { } listener
            && double.TryParse(Number().Match(value).Value.Replace(',', '.'), CultureInfo.InvariantCulture, out var seconds))
        {
            var longest = Math.Max(seconds, listener.CrawlDelay?.TotalSeconds ?? 0);
            listener.CrawlDelay = TimeSpan.FromSeconds(Math.Min(longest, LongestDelay.TotalSeconds));
        }
    }

    // Once a group names this crawler, the rules for everyone no longer count.
    private AgentGroup? Current => named.IsCurrent ? named : everyone.IsCurrent ? everyone : null;

    [GeneratedRegex("^[A-Za-z_-]*")]
    private static partial Regex ProductToken();

    [GeneratedRegex("^[0-9]*[.,]?[0-9]*")]
    private static partial Regex Number();

    private sealed class AgentGroup
    {
        public HashSet<RobotsRule> Rules { get; } = [];

        public TimeSpan? CrawlDelay { get; set; }

        /// <summary>The group being read is for this agent.</summary>
        public bool IsCurrent { get; set; }

        /// <summary>Some group was.</summary>
        public bool HasGroup { get; set; }
    }
}
