namespace Seine.Robots;

/// <summary>An Allow or Disallow line. Its pattern is ASCII: other bytes are percent-encoded.</summary>
internal readonly record struct RobotsRule(bool Allows, string Pattern);

/// <summary>Rules in order of precedence: the longest first, and Allow before a Disallow of its length.</summary>
internal sealed class RuleList(IEnumerable<RobotsRule> rules, bool decode)
{
    /// <summary>
    /// The most characters searched for one URL. Each wildcard rule may search all of it, so a hostile file could otherwise
    /// cost its own size times the URL's. A thousand such rules and a URL of 2,000 characters stay within this.
    /// </summary>
    private const int SearchBudget = 4_000_000;

    private readonly Matcher[] matchers =
        [.. rules.Select(rule => new Matcher(rule, decode)).OrderByDescending(matcher => matcher.Precedence)];

    public bool IsEmpty => matchers.Length == 0;

    public string? RuleAgainst(ReadOnlySpan<char> target)
    {
        var searched = 0L;
        foreach (var matcher in matchers)
        {
            if (matcher.Matches(target, ref searched))
            {
                return matcher.Rule.Allows ? null : $"Disallow: {matcher.Rule.Pattern}";
            }

            if (searched > SearchBudget)
            {
                return "too many wildcard rules to check a URL this long";
            }
        }

        return null;
    }

    private sealed class Matcher
    {
        private readonly string pattern;
        private readonly int firstStar;
        private readonly bool anchored;

        public Matcher(RobotsRule rule, bool decode)
        {
            Rule = rule;
            anchored = rule.Pattern.EndsWith('$');
            pattern = PathSpelling.Normalize(rule.Pattern.AsSpan(..^(anchored ? 1 : 0)), decode, keepStars: true).ToString();
            firstStar = pattern.IndexOf('*');
            Precedence = (2 * (pattern.Length + (anchored ? 1 : 0))) + (rule.Allows ? 1 : 0);
        }

        public RobotsRule Rule { get; }

        public int Precedence { get; }

        /// <summary>
        /// Takes each piece between stars where it first occurs. That leaves the most for the rest, so nothing is tried twice.
        /// </summary>
        public bool Matches(ReadOnlySpan<char> target, ref long searched)
        {
            if (firstStar < 0)
            {
                return anchored ? target.SequenceEqual(pattern) : target.StartsWith(pattern);
            }

            if (!target.StartsWith(pattern.AsSpan(0, firstStar)))
            {
                return false;
            }

            target = target[firstStar..];
            var pieces = pattern.AsSpan(firstStar + 1);
            foreach (var range in pieces.Split('*'))
            {
                var piece = pieces[range];
                if (anchored && range.End.Value == pieces.Length)
                {
                    return target.EndsWith(piece);
                }

                var found = target.IndexOf(piece);
                searched += (found < 0 ? target.Length : found + 1) * (1L + (piece.Length / 32));
                if (found < 0)
                {
                    return false;
                }

                target = target[(found + piece.Length)..];
            }

            return true;
        }
    }
}
