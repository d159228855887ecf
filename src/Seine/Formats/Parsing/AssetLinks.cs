using System.Text;
using Seine.Parsing.Html;

namespace Seine.Parsing;

/// <summary>Finds the images, styles, scripts, fonts and media that an element loads.</summary>
internal static class AssetLinks
{
    private static readonly string[] Relations =
    [
        "stylesheet", "manifest", "preload", "modulepreload",
        "icon", "apple-touch-icon", "apple-touch-icon-precomposed", "mask-icon",
    ];

    public static void Read(in HtmlTokenizer tag, LinkSet links)
    {
        ReadOnlySpan<AttributeName> sources = tag.Tag switch
        {
            Tag.Img or Tag.Source => [AttributeName.Src, AttributeName.DataSrc, AttributeName.Srcset, AttributeName.DataSrcset],
            Tag.Script or Tag.Audio or Tag.Track or Tag.Embed or Tag.Input => [AttributeName.Src],
            Tag.Video => [AttributeName.Src, AttributeName.Poster],
            Tag.Object => [AttributeName.Data],
            Tag.Image or Tag.Use => [AttributeName.Href, AttributeName.XlinkHref, AttributeName.Src],
            Tag.Link when HasRelation(tag, Relations) => [AttributeName.Href, AttributeName.Imagesrcset],
            Tag.Body or Tag.Table or Tag.Tr or Tag.Td or Tag.Th => [AttributeName.Background],
            _ => [],
        };
        foreach (var source in sources)
        {
            var value = CharacterReferences.DecodeAttribute(tag[source]);
            if (source is AttributeName.Srcset or AttributeName.DataSrcset or AttributeName.Imagesrcset)
            {
                ReadSourceSet(value, links);
            }
            else
            {
                links.Add(value, LinkKind.Asset);
            }
        }

        CssLinks.Read(CharacterReferences.DecodeAttribute(tag[AttributeName.Style]), links);
    }

    /// <summary>Whether the element's <c>rel</c> holds any of these words.</summary>
    public static bool HasRelation(in HtmlTokenizer tag, params ReadOnlySpan<string> relations)
    {
        var words = tag[AttributeName.Rel];
        foreach (var word in words.SplitAny("\t\n\f\r ,"u8))
        {
            foreach (var relation in relations)
            {
                if (Ascii.EqualsIgnoreCase(words[word], relation))
                {
                    return true;
                }
            }
        }

        return false;
    }

    /// <summary>A URL in a srcset may hold commas: only white space ends it.</summary>
    private static void ReadSourceSet(ReadOnlySpan<byte> set, LinkSet links)
    {
        while (!(set = set.TrimStart("\t\n\f\r ,"u8)).IsEmpty)
        {
            var url = set.IndexOfAny("\t\n\f\r "u8) is >= 0 and var end ? set[..end] : set;
            links.Add(url.TrimEnd((byte)','), LinkKind.Asset);
            set = set[(url.Length - 1)..];
            set = set.IndexOf((byte)',') is >= 0 and var next ? set[next..] : [];
        }
    }
}
