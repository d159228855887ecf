using Seine.Parsing;
using Seine.Storage;
using Seine.Urls;

namespace Seine.Catalog;

/// <summary>A resolved link from a visit.</summary>
internal readonly record struct Outlink(WebUrl Url, OutlinkKind Kind, bool NoFollow = false, Anchor? Anchor = null)
{
    /// <summary>Why this link is not followed, though another to the same URL may be. Its code is a link's reason.</summary>
    public Reason? Refusal { get; init; }

    /// <summary>It is <see cref="NoFollow"/> only because its page says so of all its links.</summary>
    public bool IsNoFollowByPage { get; init; }
}

/// <summary>The numbers are stored, in three bits.</summary>
internal enum OutlinkKind
{
    Link = 0,
    Frame = 1,
    Refresh = 2,
    Canonical = 3,
    Asset = 4,
    Redirect = 5,
    Sitemap = 6,
    Guess = 7,
}

/// <summary>
/// A link as it is stored. A visit's links are one blob of variable-length numbers, each a URL's id, the nofollow bit and the
/// kind, because as rows they would cost as much as the rest of the crawl.
/// </summary>
internal readonly record struct StoredLink(long UrlId, OutlinkKind Kind, bool NoFollow)
{
    public static byte[] Pack(IReadOnlyList<StoredLink> links)
    {
        var packed = new MemoryStream(links.Count * 3);
        using var writer = new BinaryWriter(packed);
        foreach (var link in links)
        {
            writer.Write7BitEncodedInt64((link.UrlId << 4) | (link.NoFollow ? 8L : 0) | (long)link.Kind);
        }

        return packed.ToArray();
    }

    public static List<StoredLink> Unpack(ReadOnlySpan<byte> packed)
    {
        var links = new List<StoredLink>(packed.Length / 2);
        for (var at = 0; at < packed.Length;)
        {
            var number = PackedNumber.Read(packed, ref at);
            links.Add(new StoredLink(number >> 4, (OutlinkKind)(number & 7), (number & 8) != 0));
        }

        return links;
    }
}
