using Seine.Frontier;

namespace Seine.Traps;

/// <summary>Traps that show in the URL alone: a relative link or a parameter that is appended to itself on every page.</summary>
internal static class RunawayUrls
{
    private const int MostSegments = 32;
    private const int MostParameters = 100;

    public static Reason? Judge(Candidate candidate)
    {
        var url = candidate.Url;
        var fault = candidate is { Depth: 0, Redirects: 0 } ? null
            : (MayRunAway(url.PathSpan) ? PathFault(url.Path.Split('/')[1..]) : null)
            ?? (url.QuerySpan.IsEmpty ? null : QueryFault(url.Query));
        return fault is null ? null : Trap.Because("trap_repeating_url", $"a URL that feeds on itself: {fault}");
    }

    /// <summary>Most paths are short and have no segment twice, which can be seen without taking them apart.</summary>
    private static bool MayRunAway(ReadOnlySpan<char> path)
    {
        if (path.Count('/') > MostSegments)
        {
            return true;
        }

        foreach (var segment in path[1..].Split('/'))
        {
            if (path[(segment.End.Value + 1)..].Contains(path[segment.Start..(segment.End.Value + 1)], StringComparison.Ordinal))
            {
                return true;
            }
        }

        return false;
    }

    private static string? PathFault(string[] segments)
    {
        if (segments.Length > MostSegments)
        {
            return $"its path has more than {MostSegments} segments";
        }

        for (var period = 1; period * 3 <= segments.Length; period++)
        {
            for (int end = period, matched = 0; end < segments.Length; end++)
            {
                matched = segments[end] == segments[end - period] ? matched + 1 : 0;
                if (matched >= period * (period == 1 ? 3 : 2) && segments[(end - period + 1)..(end + 1)] is var block
                    && !block.All(IsNumber))
                {
                    return $"its path repeats /{string.Join('/', block)}";
                }
            }
        }

        return segments.Length > 5 && MostFrequent(segments.Where(segment => !IsNumber(segment))) is (var name, > 5)
            ? $"its path repeats /{name}"
            : null;
    }

    private static string? QueryFault(string query)
    {
        var parameters = query[1..].Split('&', StringSplitOptions.RemoveEmptyEntries);
        return parameters.Length > MostParameters ? $"it has more than {MostParameters} parameters"
            : query.Contains("%252525", StringComparison.Ordinal) || query.Contains("amp;amp;amp;", StringComparison.Ordinal)
                ? "its query is escaped over and over"
            : parameters.Length > 3 && MostFrequent(parameters) is (var pair, > 3) ? $"its query repeats {pair}"
            : null;
    }

    // Dates, versions and hashed folders repeat numbers for good reasons.
    private static bool IsNumber(string segment) => segment.Length > 0 && segment.All(char.IsAsciiDigit);

    private static KeyValuePair<string, int> MostFrequent(IEnumerable<string> parts) =>
        parts.CountBy(part => part).DefaultIfEmpty().MaxBy(part => part.Value);
}
