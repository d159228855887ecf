using System.Text;

namespace Seine.Technologies;

/// <summary>Reads a valid regular expression for literals of which every match must hold one. In doubt it finds none.</summary>
internal sealed class RegexLiterals
{
    private const int DeepestGroup = 50;

    private readonly string pattern;
    private int at;

    private RegexLiterals(string pattern) => this.pattern = pattern;

    public static List<string> Of(string pattern) =>
        pattern.Count(c => c == '(') > DeepestGroup ? [] : new RegexLiterals(pattern).Alternatives();

    private static int Strength(List<string> literals) => literals.Count == 0 ? 0 : literals.Min(literal => literal.Length);

    private List<string> Alternatives()
    {
        List<List<string>> branches = [Sequence()];
        while (Take('|'))
        {
            branches.Add(Sequence());
        }

        return branches.Exists(branch => Strength(branch) == 0) ? [] : [.. branches.SelectMany(branch => branch)];
    }

    private List<string> Sequence()
    {
        List<List<string>> choices = [];
        var run = new StringBuilder();
        while (at < pattern.Length && pattern[at] is not ('|' or ')'))
        {
            var (literal, group) = Atom();
            var quantifier = Quantifier();
            if (quantifier is null or '+')
            {
                run.Append(literal);
                choices.Add(group);
            }

            if (literal is null || quantifier is not null)
            {
                choices.Add([run.ToString()]);
                run.Clear();
            }
        }

        choices.Add([run.ToString()]);
        return choices.MaxBy(Strength)!;
    }

    private (char? Literal, List<string> Group) Atom()
    {
        switch (pattern[at++])
        {
            case '(':
                var isPlain = !Take('?') || Take(':');
                var inside = Alternatives();
                Take(')');
                return (null, isPlain ? inside : []);
            case '[':
                Take('^');
                do
                {
                    at += at < pattern.Length && pattern[at] == '\\' ? 2 : 1;
                }
                while (at < pattern.Length && !Take(']'));
                return (null, []);
            case '\\' when at < pattern.Length:
                var escaped = pattern[at++];
                SkipArgument(escaped);
                return (char.IsAsciiLetterOrDigit(escaped) ? null : escaped, []);
            case var other:
                return (other is '.' or '^' or '$' or > '~' ? null : other, []);
        }
    }

    private void SkipArgument(char escape) => at = Math.Min(pattern.Length, escape switch
    {
        'c' => at + 1,
        'x' => at + 2,
        >= '0' and <= '9' => pattern.Length - pattern.AsSpan(at).TrimStart("0123456789").Length,
        'u' => at + 4,
        'k' or 'p' or 'P' => Math.Max(at, pattern.IndexOfAny(['>', '}'], at) + 1),
        _ => at,
    });

    private char? Quantifier()
    {
        if (pattern.AsSpan(Math.Min(at, pattern.Length)) is not (['?' or '*' or '+', ..] or ['{', >= '0' and <= '9', ..]))
        {
            return null;
        }

        var mark = pattern[at++];
        while (mark == '{' && at < pattern.Length && (char.IsDigit(pattern[at]) || pattern[at] == ','))
        {
            at++;
        }

        _ = mark == '{' && Take('}');
        Take('?');
        return mark;
    }

    private bool Take(char wanted)
    {
        var isThere = at < pattern.Length && pattern[at] == wanted;
        at += isThere ? 1 : 0;
        return isThere;
    }
}
