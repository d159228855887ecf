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

    private readonly Matcher[] _matchers =
        [.. rules.Select(rule => new Matcher(rule, decode)).OrderByDescending(matcher => matcher.Precedence)];

    public bool IsEmpty => _matchers.Length == 0;

    public string? RuleAgainst(ReadOnlySpan<char> target)
    {
        var searched = 0L;
        foreach (var matcher in _matchers)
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
        // The text around the stars. The first piece starts the target; if the rule is anchored, the last one ends it.
        private readonly string[] _pieces;
        private readonly bool _anchored;

        public Matcher(RobotsRule rule, bool decode)
        {
            Rule = rule;
            _anchored = rule.Pattern.EndsWith('$');
            _pieces = Array.ConvertAll(
                rule.Pattern[..^(_anchored ? 1 : 0)].Split('*'), piece => PathSpelling.Normalize(piece, decode).ToString());
            var length = _pieces.Sum(piece => piece.Length + 1) + (_anchored ? 1 : 0);
            Precedence = (2 * length) + (rule.Allows ? 1 : 0);
        }

        public RobotsRule Rule { get; }

        public int Precedence { get; }

        /// <summary>Takes each piece where it first occurs. That leaves the most for the rest, so nothing is tried twice.</summary>
        public bool Matches(ReadOnlySpan<char> target, ref long searched)
        {
            if (!target.StartsWith(_pieces[0]))
            {
                return false;
            }

            target = target[_pieces[0].Length..];
            if (_pieces.Length == 1)
            {
                return !_anchored || target.IsEmpty;
            }

            foreach (var piece in _pieces.AsSpan(1..^(_anchored ? 1 : 0)))
            {
                var found = target.IndexOf(piece);
                searched += (found < 0 ? target.Length : found + 1) * (1L + (piece.Length / 32));
                if (found < 0)
                {
                    return false;
                }

                target = target[(found + piece.Length)..];
            }

            return !_anchored || target.EndsWith(_pieces[^1]);
        }
    }
}
