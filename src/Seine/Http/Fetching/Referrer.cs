using Seine.Urls;

namespace Seine.Fetching;

/// <summary>The Referer header under a browser's default policy, <c>strict-origin-when-cross-origin</c>.</summary>
internal static class Referrer
{
    /// <summary>Browsers allow 4,096, but the header shares a server's 8 KB with the cookies.</summary>
    private const int MaxLength = 1_024;

    public static string? For(WebUrl target, string? linkingPage) =>
        linkingPage is null || !WebUrl.TryParse(linkingPage, null, out var page) ? null
        : page.Origin == target.Origin && page.Href.Length <= MaxLength ? page.Origin + page.PathAndQuery
        : page.Scheme == "https" && target.Scheme != "https" ? null
        : page.Origin + "/";
}
