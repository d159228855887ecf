using System.Globalization;
using System.Text.RegularExpressions;

namespace Seine.Parsing;

/// <summary>Finds, without running it, where JavaScript sends the browser. The URL must be written out whole.</summary>
internal static partial class ScriptNavigation
{
    private const int MostTargets = 32;
    private const int MostCalls = 4;
    private const int LongestOpener = 200;

    private const string Location = @"(?:(?:window|document|top|self|parent)\.){0,2}location";
    private const string Literal = """(?:"(?<url>[^"\n]*)"|'(?<url>[^'\n]*)'|`(?<url>[^`$\n]*)`)""";
    private const string EndOfValue = @"(?=[ \t]*(?:[;,)}""']|//|/\*|$|[\r\n]\s*(?![\s+])))";

    /// <summary>What runs its argument with no act of the reader's.</summary>
    private const string Starter =
        @"(?:set(?:Timeout|Interval)\s*\(|onload\s*=|[""'](?:load|DOMContentLoaded)[""']\s*,|(?:\.ready|\$|jQuery)\s*\()\s*";

    /// <summary>A quick test that spares nearly all code the rest.</summary>
    public static bool MayNavigate(ReadOnlySpan<byte> code) => code.IndexOf("location"u8) >= 0 || code.IndexOf(".open"u8) >= 0;

    public static IEnumerable<string> Targets(string code) => Find(code).Select(found => found.Target);

    /// <summary>Each target in a page's scripts, and whether loading the page is enough to go there.</summary>
    public static IEnumerable<(string Target, bool IsRedirect)> Targets(IReadOnlyList<string> scripts) =>
        scripts.SelectMany(code => Find(code).Select(found => (code, found))).Take(MostTargets).Select(each =>
            (each.found.Target, !each.found.OpensWindow && RunsOnLoad(each.code, each.found.At, scripts)));

    private static IEnumerable<(string Target, int At, bool OpensWindow)> Find(string code) =>
        from match in Navigation().Matches(code).Take(MostTargets)
        let url = match.Groups["name"] is { Success: true } name ? Constant(code, name.Value) : match.Groups["url"].Value
        where url is not null && Context(code, match.Index) is not null
        select (Escape().Replace(url, Unescape), match.Index, match.Groups["open"].Success);

    /// <summary>The string in a variable that is assigned once.</summary>
    private static string? Constant(string code, string name) =>
        Assignment().Matches(code).Where(match => match.Groups["name"].Value == name).Take(2).ToList() is [var only]
        && only.Groups["url"].Success ? only.Groups["url"].Value : null;

    private static string Unescape(Match escape) => escape.Length == 2
        ? escape.Value[1..]
        : ((char)int.Parse(escape.ValueSpan[2..], NumberStyles.HexNumber, CultureInfo.InvariantCulture)).ToString();

    /// <summary>Whether no condition guards this place, and every function round it runs by itself.</summary>
    /// <param name="callers">The scripts in which to look for the call of a named function.</param>
    private static bool RunsOnLoad(string code, int at, IReadOnlyList<string> callers)
    {
        if (Context(code, at) is not { } context || context.Openers.Exists(Branch().IsMatch))
        {
            return false;
        }

        var openers = context.Openers.ConvertAll(opener => opener[Math.Max(0, opener.Length - LongestOpener)..]);
        var isDeferred = context.IsQuoted || openers[^1].Contains("=>", StringComparison.Ordinal);
        return openers.SkipLast(isDeferred ? 0 : 1).All(opener => StartsItself().IsMatch(opener)
            || (Declaration().Match(opener) is { Success: true } declared && IsCalled(declared.Groups[1].Value, callers)));
    }

    private static bool IsCalled(string function, IReadOnlyList<string> scripts) => scripts
        .SelectMany(code => Call().Matches(code).Select(call => (code, name: call.Groups["name"])))
        .Where(call => call.name.Value == function)
        .Take(MostCalls)
        .Any(call => RunsOnLoad(call.code, call.name.Index, []));

    /// <summary>The code that opens each block round a place, and last its statement so far. Null in a comment.</summary>
    private static (List<string> Openers, bool IsQuoted)? Context(string code, int at)
    {
        var (openers, statement, isQuoted) = (new List<string>(), "", false);
        foreach (var token in Token().EnumerateMatches(code))
        {
            if (token.Index >= at)
            {
                break;
            }

            var holdsPlace = token.Index + token.Length > at;
            var text = holdsPlace ? code[token.Index..at] : code.Substring(token.Index, token.Length);
            var isComment = text is ['/', '/' or '*', ..] or ['<', '!', ..];
            if (isComment && holdsPlace)
            {
                return null;
            }

            isQuoted = holdsPlace && text[0] is '"' or '\'' or '`';
            if (text is "{")
            {
                openers.Add(statement);
            }
            else if (text is "}" && openers.Count > 0)
            {
                openers.RemoveAt(openers.Count - 1);
            }

            statement = text is "{" or "}" or ";" ? "" : isComment ? statement : statement + text;
        }

        return ([.. openers, statement], isQuoted);
    }

    [GeneratedRegex(
        $@"(?<![\w$.]|(?:var|let|const)\s)(?:{Location}(?:(?:\.href|\.pathname)?\s*=|\.(?:assign|replace)\s*\()"
        + $@"|(?<open>window\.open\s*\())\s*(?:{Literal}|(?<name>[\w$]+))(?:\s*\+\s*{Location}\.(?:hash|search))*{EndOfValue}")]
    private static partial Regex Navigation();

    [GeneratedRegex($@"(?<![\w$.])(?<name>(?>[\w$]+))\s*(?:\+=|=(?!=)\s*(?:{Literal}{EndOfValue})?)")]
    private static partial Regex Assignment();

    [GeneratedRegex(@"\\(?:u[0-9a-fA-F]{4}|x[0-9a-fA-F]{2}|.)")]
    private static partial Regex Escape();

    /// <summary>A comment, a string, a run of other code, or one character.</summary>
    [GeneratedRegex("""(?://|<!--).*|/\*(?s:.*?)(?:\*/|\z)|(["'`])(?>\\.|(?!\1).)*\1?|[^/<"'`{};]+|.""")]
    private static partial Regex Token();

    [GeneratedRegex(@"\b(?:if|else|case|default|for|while)\b|\?|&&|\|\|")]
    private static partial Regex Branch();

    [GeneratedRegex(
        $@"(?:\btry|{Starter}[""'`]|(?:{Starter}|^\s*[(!]\s*)(?:function\s*\w*\s*\([^()]*\)|\(?\w*\)?\s*=>))\s*\z",
        RegexOptions.Multiline)]
    private static partial Regex StartsItself();

    [GeneratedRegex(@"\bfunction\s+([\w$]+)\s*\([^()]*\)\s*\z")]
    private static partial Regex Declaration();

    [GeneratedRegex($@"{Starter}(?<name>[\w$]+)|(?<![\w$.]|function\s+)(?<name>(?>[\w$]+))\s*\(")]
    private static partial Regex Call();
}
