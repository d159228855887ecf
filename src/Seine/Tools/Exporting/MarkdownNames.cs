using System.IO.Hashing;
using System.Text;
using System.Text.RegularExpressions;
using Seine.Urls;

namespace Seine.Exporting;

/// <summary>
/// Gives each URL a relative path of its own that mirrors it. A path is built from letters, digits and a few marks, so it
/// cannot leave its folder, and it is valid and distinct on file systems that ignore case too.
/// </summary>
internal sealed partial class MarkdownNames
{
    private const int LongestPart = 50;
    private const int MostFolders = 8;

    private readonly HashSet<UInt128> used = [];

    public string Next(WebUrl url)
    {
        var segments = url.Path.Split('/')[1..];
        var folders = segments[..^1].Where(segment => segment.Length > 0).Take(MostFolders).Prepend(url.Authority)
            .Select(Safe)
            .Select(name => name.EndsWith(".md", StringComparison.OrdinalIgnoreCase) ? name + "_" : name);
        var stem = PageExtension().Replace(segments[^1], "") is [_, ..] named ? named : "index";
        var path = Path.Combine([.. folders, Safe(stem + url.Query)]);
        var isFree = used.Add(XxHash128.HashToUInt128(Encoding.UTF8.GetBytes(path.ToUpperInvariant())));
        return isFree ? $"{path}.md" : $"{path}~{XxHash3.HashToUInt64(Encoding.UTF8.GetBytes(url.Href)):x16}.md";
    }

    private static string Safe(string segment)
    {
        var name = Unsafe().Replace(Uri.UnescapeDataString(segment), "_");
        name = name[..Math.Min(name.Length, LongestPart)].Normalize().Trim('.', '-');
        return name.Length == 0 || DeviceName().IsMatch(name) ? "_" + name : name;
    }

    [GeneratedRegex(@"[^\p{L}\p{M}\p{Nd}._-]")]
    private static partial Regex Unsafe();

    [GeneratedRegex(@"\.(x?html?|md)$", RegexOptions.IgnoreCase)]
    private static partial Regex PageExtension();

    [GeneratedRegex(@"^(con|prn|aux|nul|com\d|lpt\d)(\.|$)", RegexOptions.IgnoreCase)]
    private static partial Regex DeviceName();
}
