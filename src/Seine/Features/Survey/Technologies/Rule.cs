namespace Seine.Technologies;

/// <summary>The parts of a response that rules look at. A page's visible text and its links are none of them.</summary>
internal enum ResponsePart
{
    /// <summary>As <c>Name: value</c>.</summary>
    Header,

    /// <summary>A cookie's name and a colon.</summary>
    Cookie,
    Generator,

    /// <summary>As <c>name: content</c>.</summary>
    Meta,

    /// <summary>The URL of a script or a style sheet. One from another site is weak evidence.</summary>
    Asset,

    /// <summary>The same, where it does not matter whose it is.</summary>
    Source,

    /// <summary>The URL of an image or an icon on the site itself.</summary>
    Image,
    Inline,
    Comment,

    /// <summary>A start tag as written, other than a link's, an image's or a meta tag.</summary>
    Tag,
    Url,

    /// <summary>The whole document. Only users' rules look at it.</summary>
    Html,
}

/// <summary>Where a pattern matched, and the version that it read there.</summary>
internal readonly record struct PatternMatch(int Start, int End, string? Version);

internal interface IPattern
{
    /// <summary>Any text that matches holds one of these, in some case. Empty where nothing is certain.</summary>
    IReadOnlyList<string> Literals { get; }

    PatternMatch? Match(string text);
}

/// <summary>One sign of a product. The weights of a product's rules that match must add up to <see cref="Sure"/>.</summary>
internal sealed class Rule(Product product, ResponsePart place, IPattern pattern, int weight)
{
    public const int Sure = 100;
    public const int Weak = 50;

    public Product Product => product;

    public ResponsePart Place => place;

    public IPattern Pattern => pattern;

    public int Weight => weight;
}

/// <summary>A public file that states a product's version. Its path is relative to where the product is installed.</summary>
internal sealed record Probe(string Path, IPattern Pattern);

/// <summary>What can be recognised.</summary>
internal sealed class Product(string name, string category)
{
    public string Name => name;

    public string Category => category;

    public List<Rule> Rules { get; } = [];

    public List<(string Name, int Weight)> Implies { get; } = [];

    /// <summary>It counts only beside one of these products.</summary>
    public List<string> Requires { get; } = [];

    public List<string> Excludes { get; } = [];

    /// <summary>The folders in which each of its extensions has a folder, and what it calls them.</summary>
    public List<(string Kind, string Folder)> Extensions { get; } = [];

    public List<Probe> Probes { get; } = [];
}
