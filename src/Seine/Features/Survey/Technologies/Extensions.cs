using System.Buffers;
using System.Text;

namespace Seine.Technologies;

/// <summary>Names a page's modules, plugins and themes from the folders that its assets lie in.</summary>
internal sealed class Extensions
{
    private const int MostListed = 200;
    private const int LongestName = 64;

    private static readonly SearchValues<char> NameLetters =
        SearchValues.Create("-._0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz");

    private readonly List<string> own = [];
    private readonly List<string> foreign = [];

    public void NoteAsset(string path, bool isOwn) => (isOwn ? own : foreign).Add(path);

    /// <summary>Where Drupal joins its assets into a few files, its settings still list what went into them.</summary>
    public void NoteScript(ReadOnlySpan<byte> script)
    {
        if (script.IndexOf("\"ajaxPageState\":"u8) is not (>= 0 and var start))
        {
            return;
        }

        var words = Encoding.UTF8.GetString(script[start..Math.Min(script.Length, start + 50_000)]).Replace(@"\/", "/")
            .Split('"');
        string After(string key) => Array.IndexOf(words, key) is >= 0 and var at && at + 2 < words.Length ? words[at + 2] : "";
        var (theme, libraries) = (After("theme"), After("libraries").Split(','));
        own.Add($"/themes/{theme}/");
        own.AddRange(
            words.Where(word => word.EndsWith(".js", StringComparison.Ordinal) || word.EndsWith(".css", StringComparison.Ordinal))
            .Where(path => !path.Contains("//", StringComparison.Ordinal)).Select(path => $"/{path}"));
        own.AddRange(libraries.Select(library => library.Split('/')).Where(names => names is [not "core", _] && names[0] != theme)
            .Select(names => $"/modules/{names[0]}/"));
    }

    public List<(string Name, string Kind)> Of(List<DetectedProduct> detected)
    {
        var product = detected.Find(item => item.Product.Extensions.Count > 0)?.Product;
        if (product is null)
        {
            return [];
        }

        // A site with none of its own keeps its assets on a content delivery network.
        return In(own, product) is [_, ..] found ? found : In(foreign, product);
    }

    private static List<(string Name, string Kind)> In(List<string> paths, Product product) =>
    [
        .. paths.SelectMany(path => product.Extensions.Select(kind => (Name: NameIn(path, kind.Folder), kind.Kind))
                .Where(extension => extension.Name is not "").Take(1))
            .Distinct().Take(MostListed).OrderBy(extension => extension.Name, StringComparer.Ordinal),
    ];

    private static string NameIn(string path, string folder)
    {
        var below = path.IndexOf(folder, StringComparison.Ordinal) is >= 0 and var at
            ? path[(at + folder.Length)..].Split('/')
            : [];
        var name = below.SkipLast(1)
            .FirstOrDefault(part => part is not ("contrib" or "custom" or "features" or "patched" or "vip"));
        return name is { Length: <= LongestName } && !name.AsSpan().ContainsAnyExcept(NameLetters) ? name.ToLowerInvariant() : "";
    }
}
