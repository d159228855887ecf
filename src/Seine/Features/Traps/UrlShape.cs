using System.Text.RegularExpressions;
using Seine.Frontier;

namespace Seine.Traps;

/// <summary>What the URLs of one family have in common.</summary>
internal static partial class UrlShape
{
    /// <summary>Such as <c>*.example.com/events/#-#?view</c>: subdomains, numbers, tokens and values are left out.</summary>
    public static string Of(Candidate candidate, Func<string, string> domainOf)
    {
        var url = candidate.Url;
        if (candidate.Descends())
        {
            return $"{url.Authority}/…";
        }

        var domain = domainOf(url.Host);
        var path = Variable().Replace(url.Path, part => Trap.IsToken(part.ValueSpan) ? "*" : "#");
        path = candidate.SwappedWord() is [_, ..] word ? path.Replace(word.ToString(), "*") : path;
        var names = url.Query.Split('?', '&').Skip(1).Select(pair => Variable().Replace(pair.Split('=')[0], "#"));
        var query = url.QuerySpan.IsEmpty ? "" : "?" + string.Join('&', names.Distinct().Order());
        return $"{(url.Host == domain ? "" : "*.")}{domain}{path}{query}";
    }

    // A UUID, or any other run of letters and digits that has a digit.
    [GeneratedRegex("[0-9A-Fa-f]{8}(-[0-9A-Fa-f]{4}){4}[0-9A-Fa-f]{8}|(?<![A-Za-z0-9])[A-Za-z]*[0-9][A-Za-z0-9]*")]
    private static partial Regex Variable();
}
