using Seine.Urls;

namespace Seine.Profiles;

/// <summary>A host with and without <c>www.</c>, over http and over https, is one site.</summary>
internal static class SiteName
{
    public const string Www = "www.";

    public static string Of(WebUrl url) =>
        url.Host.StartsWith(Www, StringComparison.Ordinal) && url.Host.IndexOf('.', Www.Length) > 0
            ? url.Authority[Www.Length..]
            : url.Authority;

    /// <summary>The site of a domain or a URL as a user writes it, or null if it is neither.</summary>
    public static string? Read(string text) =>
        WebUrl.TryParse(text.Contains("://", StringComparison.Ordinal) ? text : $"https://{text.Trim()}", null, out var url)
            ? Of(url)
            : null;
}
