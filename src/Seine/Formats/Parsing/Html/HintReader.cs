using System.IO.Hashing;

namespace Seine.Parsing.Html;

/// <summary>Reads <see cref="Hints"/> from a start tag. The words are common to the web; none belongs to one site.</summary>
internal sealed class HintReader
{
    private const int LongestName = 200;

    private static readonly Dictionary<string, Hints>.AlternateLookup<ReadOnlySpan<char>> Words = Index(
        (Hints.Chrome, "footer cookie cookies consent gdpr breadcrumb breadcrumbs"),
        (Hints.Suspect, "nav navbar navigation navheader navfooter docnav topnav subnav sidenav menu menubar submenu "
            + "megamenu pagination pager toolbar topbar masthead rail copyright "
            + "modal popup overlay newsletter subscribe subscription signup login "
            + "ad ads adv advert adverts advertisement advertising adsense adsbygoogle dfp sponsor sponsored promo promotion "
            + "banner share shares sharing social related recommended recommendations recirc trending popular "
            + "skip sronly visuallyhidden screenreader noprint nocontent headerlink editsection"),
        (Hints.Sidebar, "sidebar"),
        (Hints.Section, "section sect chapter refentry refsect"),
        (Hints.Comments, "comment comments commentlist respond"),
        (Hints.Trimming, "byline author authors bio dateline date timestamp time published posted updated meta metadata "
            + "caption credit credits tags categories gallery slideshow carousel teaser cta readmore "
            + "prev next disclaimer headline standfirst excerpt hidden"),
        (Hints.Header, "header"),
        (Hints.Note, "note footnote footnotes admonition callout warning tip topic"),
        (Hints.Body, "articlebody articletext articlecontent entrycontent postcontent postbody storybody storytext "
            + "storycontent"));

    private static readonly Dictionary<string, Hints>.AlternateLookup<ReadOnlySpan<char>> Roles = Index(
        (Hints.Main, "main"),
        (Hints.Note, "note doc-footnote doc-endnote doc-tip"),
        (Hints.Suspect, "complementary"),
        (Hints.Chrome, "navigation banner contentinfo search menu menubar toolbar dialog alertdialog tooltip"));

    /// <summary>A site repeats its class names on every page, so each list of them is read once.</summary>
    private readonly (ulong Hash, Hints Hints)[] known = new (ulong, Hints)[4096];

    public (Hints Hints, int Class) Read(in HtmlTokenizer tag)
    {
        var hints = tag.Tag switch
        {
            Tag.A when tag.Has(AttributeName.Href) => Hints.Link,
            Tag.Main => Hints.Main,
            Tag.Nav or Tag.Footer or Tag.Button or Tag.Dialog => Hints.Chrome,
            Tag.Aside or Tag.Noscript or Tag.Noframes => Hints.Suspect,
            Tag.Header => Hints.Header,
            Tag.Figcaption or Tag.Form or Tag.Label => Hints.Trimming,
            _ => Hints.None,
        };
        if (!tag.HasAttributes)
        {
            return (hints, 0);
        }

        var classes = OfNames(tag[AttributeName.Class]);
        hints |= classes.Hints;
        if (tag.Has(AttributeName.Id) && tag.Tag.Is(Traits.Block) && !tag.Tag.Is(Traits.Heading | Traits.Line))
        {
            var isSection = hints.HasFlag(Hints.Section) || tag.Tag == Tag.Section;
            hints |= OfNames(tag[AttributeName.Id]).Hints & (isSection ? Hints.Comments | Hints.Content : ~Hints.None);
        }

        if (tag[AttributeName.Role].Length is > 0 and < LongestName
            && Roles.TryGetValue(tag.Value(AttributeName.Role), out var role))
        {
            hints |= role;
        }

        hints |= tag[AttributeName.Itemprop].SequenceEqual("articleBody"u8) ? Hints.Body : Hints.None;
        hints &= tag.Tag == Tag.Aside && hints.HasFlag(Hints.Note) ? ~Hints.Suspect : ~Hints.None;
        hints |= IsHidden(tag) && !tag[AttributeName.Role].SequenceEqual("tabpanel"u8) ? Hints.Suspect : Hints.None;
        return (hints, (int)classes.Hash);
    }

    private static bool IsHidden(in HtmlTokenizer tag) =>
        (tag.Has(AttributeName.Hidden) && !tag[AttributeName.Hidden].SequenceEqual("until-found"u8))
        || tag[AttributeName.AriaHidden].SequenceEqual("true"u8)
        || (tag[AttributeName.Style] is { IsEmpty: false } style
            && (style.IndexOf("display:none"u8) >= 0 || style.IndexOf("display: none"u8) >= 0));

    private (ulong Hash, Hints Hints) OfNames(ReadOnlySpan<byte> names)
    {
        if (names.IsEmpty)
        {
            return default;
        }

        var hash = XxHash3.HashToUInt64(names);
        ref var entry = ref known[hash % 4096];
        if (entry.Hash != hash)
        {
            entry = (hash, Hints.None);
            foreach (var name in names.SplitAny(" \t\n"u8))
            {
                entry.Hints |= names[name].Length <= LongestName ? OfName(names[name]) : Hints.None;
            }
        }

        return entry;
    }

    /// <summary>Looks up each word of a name such as <c>relatedPosts-list</c>, and each pair of neighbouring words.</summary>
    private static Hints OfName(ReadOnlySpan<byte> name)
    {
        // After the dashes of "story__text--wide-rail" stands a variant of the same thing.
        name = name.IndexOf("--"u8) is > 0 and var variant && name[..variant].IndexOf("__"u8) > 0 ? name[..variant] : name;
        Span<char> letters = stackalloc char[name.Length];
        var hints = Hints.None;
        int length = 0, word = 0, previous = 0;
        for (var i = 0; i <= name.Length; i++)
        {
            var next = i < name.Length ? (char)name[i] : ' ';
            var endsWord = !char.IsAsciiLetter(next) || (char.IsAsciiLetterUpper(next) && i > 0 && name[i - 1] >= 'a');
            if (endsWord && length > word)
            {
                // What follows describes a state or a subject, as in "has-sidebar" and "category-social".
                if (letters[word..length] is "has" or "with" or "no" or "without" or "category" or "tag" && i < name.Length)
                {
                    break;
                }

                hints |= Words.TryGetValue(letters[word..length], out var ofWord) ? ofWord : Hints.None;
                hints |= Words.TryGetValue(letters[previous..length], out var ofPair) ? ofPair : Hints.None;
                (previous, word) = (word, length);
            }

            if (char.IsAsciiLetter(next))
            {
                letters[length++] = char.ToLowerInvariant(next);
            }
        }

        return letters[..length] is "content" or "main" or "maincontent" or "pagecontent" ? Hints.Content : hints;
    }

    private static Dictionary<string, Hints>.AlternateLookup<ReadOnlySpan<char>> Index(
        params (Hints Hint, string Words)[] rows) =>
        rows.SelectMany(row => row.Words.Split(' ').Select(word => KeyValuePair.Create(word, row.Hint)))
            .ToDictionary(StringComparer.Ordinal)
            .GetAlternateLookup<ReadOnlySpan<char>>();
}
