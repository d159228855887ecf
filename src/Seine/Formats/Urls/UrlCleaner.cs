using System.Text;
using System.Text.RegularExpressions;

namespace Seine.Urls;

/// <summary>
/// Drops the parameters that track a click or carry a session, so that one page has one URL. The others keep their order
/// and spelling. Names match in any case, and a name that ends with <c>*</c> is a prefix.
/// </summary>
internal sealed partial class UrlCleaner(IEnumerable<string> alsoDrop, IEnumerable<string> keep)
{
    private static readonly NameSet Tracking = new(
    [
        "utm_*", "mtm_*", "hsa_*", "pk_campaign", "pk_kwd", "pk_keyword", "pk_source", "pk_medium", "pk_content",
        "gclid", "gclsrc", "dclid", "gbraid", "wbraid", "gad_source", "gad_campaignid", "srsltid", "_ga", "_gl",
        "fbclid", "igshid", "msclkid", "twclid", "ttclid", "yclid", "ysclid", "li_fat_id", "_openstat", "s_kwcid",
        "mc_cid", "mc_eid", "mkt_tok", "_hsenc", "_hsmi", "__hstc", "__hssc", "__hsfp", "hsctatracking",
    ]);

    private static readonly NameSet Session = new(
        ["jsessionid", "phpsessid", "aspsessionid*", "asp.net_sessionid", "cfid", "cftoken", "cgisessid", "oscsid", "zenid"]);

    // These also number stories and conference sessions, so they go only when the value looks random.
    private static readonly NameSet PerhapsSession =
        new(["sid", "sess", "sessid", "session", "sessionid", "session_id", "session-id"]);

    private readonly NameSet alsoDrop = new(alsoDrop);
    private readonly NameSet keep = new(keep);

    /// <summary>The URL without those parameters: the same object if it had none.</summary>
    public WebUrl Clean(WebUrl url)
    {
        if (!url.PathAndQuerySpan.ContainsAny('?', ';'))
        {
            return url;
        }

        var path = url.PathSpan;
        var query = url.QuerySpan;
        var cleanPath = path.Contains(';')
            ? PathParameter().Replace(url.Path, match => Drops(match.ValueSpan[1..]) ? "" : match.Value)
            : null;
        var cleanQuery = query.IsEmpty ? null : CleanQuery(query[1..]);
        if (cleanQuery is null && (cleanPath is null || cleanPath.Length == path.Length))
        {
            return url;
        }

        // Read again, because "/a/..;jsessionid=1" has just become a step up.
        return WebUrl.Read($"/.{cleanPath ?? path}{cleanQuery ?? query}", url).Url ?? url;
    }

    /// <summary>What is left of a query, with its question mark. Null if nothing goes.</summary>
    private string? CleanQuery(ReadOnlySpan<char> query)
    {
        StringBuilder? kept = null;
        foreach (var range in query.Split('&'))
        {
            if (Drops(query[range]))
            {
                kept ??= new StringBuilder().Append(query[..range.Start]);
            }
            else
            {
                kept?.Append(query[range]).Append('&');
            }
        }

        return kept is null ? null : kept.Length <= 1 ? "" : $"?{kept.ToString(0, kept.Length - 1)}";
    }

    private bool Drops(ReadOnlySpan<char> parameter)
    {
        var name = parameter.IndexOf('=') is >= 0 and var equals ? parameter[..equals] : parameter;
        var value = parameter[name.Length..];

        // Some sites separate parameters with semicolons: what follows one may select the page.
        return !keep.Contains(name) && !value[(value.IndexOf(';') is >= 0 and var next ? next : value.Length)..].Contains('=')
            && (Tracking.Contains(name) || Session.Contains(name) || alsoDrop.Contains(name)
                || (PerhapsSession.Contains(name) && LooksRandom(value)));
    }

    private static bool LooksRandom(ReadOnlySpan<char> value)
    {
        foreach (var match in LongRun().EnumerateMatches(value))
        {
            var run = value.Slice(match.Index, match.Length);
            if (run.ContainsAnyInRange('0', '9') && run.ContainsAnyExceptInRange('0', '9'))
            {
                return true;
            }
        }

        return false;
    }

    [GeneratedRegex(";[^;/]*")]
    private static partial Regex PathParameter();

    [GeneratedRegex("[A-Za-z0-9]{12,}")]
    private static partial Regex LongRun();

    private sealed class NameSet(IEnumerable<string> names)
    {
        private readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> whole =
            names.ToHashSet(StringComparer.OrdinalIgnoreCase).GetAlternateLookup<ReadOnlySpan<char>>();

        private readonly string[] prefixes = [.. names.Where(name => name.EndsWith('*')).Select(name => name[..^1])];

        public bool Contains(ReadOnlySpan<char> name)
        {
            foreach (var prefix in prefixes)
            {
                if (name.StartsWith(prefix, StringComparison.OrdinalIgnoreCase))
                {
                    return true;
                }
            }

            return whole.Contains(name);
        }
    }
}
