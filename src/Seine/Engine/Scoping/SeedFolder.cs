using System.Text.RegularExpressions;
using Seine.Urls;

namespace Seine.Scoping;

/// <summary>The folder that a seed stands for. It starts and ends with a slash.</summary>
internal static partial class SeedFolder
{
    public static string Of(WebUrl seed)
    {
        var path = seed.Path;
        return path.EndsWith('/') ? path : FileExtension().IsMatch(path) ? path[..(path.LastIndexOf('/') + 1)] : path + "/";
    }

    /// <summary>
    /// Where a redirect takes a seed's folder. A site that sends <c>/</c> to <c>/en/home</c> is still wanted whole, so the new
    /// folder ends where the old one is found in it, or else is no deeper than the old one.
    /// </summary>
    public static string Moved(string folder, WebUrl target)
    {
        var landed = Of(target);
        if (landed.IndexOf(folder, StringComparison.Ordinal) is >= 0 and var start)
        {
            return landed[..(start + folder.Length)];
        }

        return string.Join('/', landed.Split('/').SkipLast(1).Take(folder.Count('/'))) + "/";
    }

    /// <summary>The nearest folder at or above one that holds a URL.</summary>
    public static string Shared(string folder, WebUrl url)
    {
        while (!Holds(folder, url))
        {
            folder = folder[..(folder.LastIndexOf('/', folder.Length - 2) + 1)];
        }

        return folder;
    }

    public static bool Holds(string folder, WebUrl url) =>
        url.PathSpan.StartsWith(folder) || url.PathSpan.SequenceEqual(folder.AsSpan()[..^1]);

    // A version such as /3.11 or /2.x is a folder.
    [GeneratedRegex(@"\.[A-Za-z][A-Za-z0-9]{1,5}(;[^/]*)?$")]
    private static partial Regex FileExtension();
}
