using System.Buffers;
using System.Runtime.CompilerServices;
using System.Text;

namespace Seine.Urls;

/// <summary>The WHATWG basic URL parser for http and https, working on whole components instead of single characters.</summary>
internal static class UrlParser
{
    private static readonly SearchValues<char> SchemeCharacters =
        SearchValues.Create("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789+-.");

    public static UrlParse Parse(ReadOnlySpan<char> input, WebUrl? baseUrl)
    {
        input = Tidy(input);
        var scheme = baseUrl?.Scheme;
        if (input.IndexOfAnyExcept(SchemeCharacters) is > 0 and var colon && input[colon] == ':' && char.IsAsciiLetter(input[0]))
        {
            scheme = Ascii.EqualsIgnoreCase(input[..colon], "https") ? "https"
                : Ascii.EqualsIgnoreCase(input[..colon], "http") ? "http"
                : null;
            if (scheme is null)
            {
                return new(null, UrlFault.OtherScheme);
            }

            input = input[(colon + 1)..];
        }

        if (scheme is null || input.Length > WebUrl.MaxLength)
        {
            return new(null, scheme is null ? UrlFault.Malformed : UrlFault.TooLong);
        }

        if (scheme == baseUrl?.Scheme && input is not ['/' or '\\', '/' or '\\', ..])
        {
            return Resolve(baseUrl.Site, input, baseUrl);
        }

        input = input.TrimStart(@"/\");
        var authority = input.IndexOfAny('/', '\\', '?') is >= 0 and var end ? input[..end] : input;
        var site = scheme == baseUrl?.Scheme && authority.SequenceEqual(baseUrl.Authority) && !baseUrl.Site.HasCredentials
            ? baseUrl.Site
            : UrlOrigin.Parse(scheme, authority);
        return site is null ? new(null, UrlFault.Malformed) : Resolve(site, input[authority.Length..], null);
    }

    /// <summary>Drops surrounding spaces and controls, the fragment, and tabs and line breaks anywhere.</summary>
    private static ReadOnlySpan<char> Tidy(ReadOnlySpan<char> input)
    {
        if (input is [<= ' ', ..] or [.., <= ' '])
        {
            input = input[..(input.LastIndexOfAnyExceptInRange('\0', ' ') + 1)];
            input = input[Math.Max(input.IndexOfAnyExceptInRange('\0', ' '), 0)..];
        }

        if (input.IndexOf('#') is >= 0 and var hash)
        {
            input = input[..hash];
        }

        return input.ContainsAny('\t', '\n', '\r')
            ? input.ToString().Replace("\t", "").Replace("\n", "").Replace("\r", "")
            : input;
    }

    [SkipLocalsInit]
    private static UrlParse Resolve(UrlOrigin site, ReadOnlySpan<char> reference, WebUrl? baseUrl)
    {
        if (reference.IsEmpty && baseUrl is not null)
        {
            return new(baseUrl, UrlFault.None);
        }

        var path = reference.IndexOf('?') is >= 0 and var mark ? reference[..mark] : reference;
        var query = reference[path.Length..];
        var href = new UrlBuffer(stackalloc char[WebUrl.MaxLength]);
        href.Append(site.Text);
        if (path is ['/' or '\\', ..] || baseUrl is null)
        {
            href.Append("/");
            path = path.IsEmpty ? path : path[1..];
        }
        else
        {
            var basePath = baseUrl.PathSpan;
            href.Append(path.IsEmpty ? basePath : basePath[..(basePath.LastIndexOf('/') + 1)]);
        }

        AppendSegments(ref href, path, site.Text.Length);
        href.AppendQuery(query);
        return href.Overflowed ? new(null, UrlFault.TooLong) : new(new WebUrl(site, href.Written.ToString()), UrlFault.None);
    }

    /// <summary>
    /// Adds a relative path to a URL that ends with a slash, whose first slash stands at <paramref name="root"/>.
    /// </summary>
    private static void AppendSegments(ref UrlBuffer href, ReadOnlySpan<char> path, int root)
    {
        while (!path.IsEmpty && !href.Overflowed)
        {
            var slash = path.IndexOfAny('/', '\\');
            var segment = slash < 0 ? path : path[..slash];
            path = slash < 0 ? [] : path[(slash + 1)..];
            var dots = CountDots(segment);
            if (dots == 2 && href.Written.Length > root + 1)
            {
                href.Truncate(href.Written[..^1].LastIndexOf('/') + 1);
            }
            else if (dots is not (1 or 2))
            {
                href.AppendSegment(segment);
                href.Append(slash < 0 ? "" : "/");
            }
        }
    }

    /// <summary>The number of plain or percent-encoded dots that make up a segment, or 0 if it holds anything else.</summary>
    private static int CountDots(ReadOnlySpan<char> segment)
    {
        var dots = 0;
        for (; segment is ['.', ..] or ['%', '2', 'e' or 'E', ..]; dots++)
        {
            segment = segment[(segment[0] == '.' ? 1 : 3)..];
        }

        return segment.IsEmpty ? dots : 0;
    }
}
