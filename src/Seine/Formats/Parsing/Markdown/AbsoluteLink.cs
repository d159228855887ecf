using Seine.Urls;

namespace Seine.Parsing.Markdown;

/// <summary>A link as a reader wants it, which unlike a crawled URL keeps its fragment.</summary>
internal static class AbsoluteLink
{
    /// <summary>Null for anything but http, https and mailto.</summary>
    public static string? Of(string target, WebUrl baseUrl)
    {
        target = target.Trim();
        var fragment = target.IndexOf('#') is >= 0 and var at ? target[at..] : "";
        return WebUrl.TryParse(target, baseUrl, out var url) ? url.Href + fragment
            : target.StartsWith("mailto:", StringComparison.OrdinalIgnoreCase) ? target
            : null;
    }
}
