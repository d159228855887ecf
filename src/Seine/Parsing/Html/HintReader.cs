using System.IO.Hashing;

namespace Seine.Parsing.Html;

/// <summary>Reads <see cref="Hints"/> from a start tag. The words are common to the web; none belongs to one site.</summary>
internal sealed class HintReader
{
    private const int LongestName = 200;

    private static readonly Dictionary<string, Hints>.AlternateLookup<ReadOnlySpan<char>> Words = Index(
        (Hints.NamedChrome, "nav navbar navigation navheader navfooter docnav topnav subnav sidenav menu menubar submenu "
            + "megamenu breadcrumb breadcrumbs pagination pager toolbar topbar masthead footer sidebar rail copyright "
            + "cookie cookies consent gdpr modal popup overlay newsletter subscribe subscription signup login paywall "
            + "ad ads adv advert adverts advertisement advertising adsense dfp sponsor sponsored promo promotion banner "
            + "share shares sharing social related recommended recommendations recirc trending popular "
            + "skip sronly visuallyhidden screenreader noprint nocontent headerlink editsection"),
        (Hints.Comments, "comment comments commentlist respond replies"),
        (Hints.Trimming, "byline author authors bio dateline date timestamp time published posted updated meta metadata "
            + "caption credit credits tags tag categories gallery slideshow carousel widget teaser cta more readmore "
            + "prev next print disclaimer headline standfirst excerpt hidden"),
        (Hints.Header, "header"),
        (Hints.Body, "articlebody articletext articlecontent entrycontent postcontent postbody storybody storytext "
            + "storycontent"));

    private static readonly Dictionary<string, Hints>.AlternateLookup<ReadOnlySpan<char>> Roles = Index(
        (Hints.Main, "main"),
        (Hints.Chrome, "navigation banner contentinfo complementary search menu menubar toolbar dialog alertdialog tooltip"));

    /// <summary>A site repeats its class names on every page, so each list of them is read once.</summary>
    private readonly (ulong Hash, Hints Hints)[] known = new (ulong, Hints)[4096];

    public Hints Read(in HtmlTokenizer tag)
    {
        var hints = tag.Tag switch
        {
            Tag.A when tag.Has(AttributeName.Href) => Hints.Link,
            Tag.Main => Hints.Main,
            Tag.Nav or Tag.Footer or Tag.Button or Tag.Dialog or Tag.Noscript or Tag.Noframes => Hints.Chrome,
            Tag.Header => Hints.Header,
            Tag.Aside => Hints.Aside,
            Tag.Figcaption or Tag.Form => Hints.Trimming,
            _ => Hints.None,
        };
        if (!tag.HasAttributes)
        {
            return hints;
        }

        hints |= OfNames(tag[AttributeName.Class]);

        // Manuals make their ids from their headings, so there "cookies" is a subject and not a notice.
        if (tag.Tag is Tag.Div or Tag.Ul or Tag.Table or Tag.Td or Tag.P or Tag.Form or Tag.Aside or Tag.Ol)
        {
            hints |= OfNames(tag[AttributeName.Id]);
        }

        if (tag.Has(AttributeName.Role) && Roles.TryGetValue(tag.Value(AttributeName.Role), out var role))
        {
            hints |= role;
        }

        hints |= tag[AttributeName.Itemprop].SequenceEqual("articleBody"u8) ? Hints.Body : Hints.None;
        return IsHidden(tag) ? hints | Hints.Chrome : hints;
    }

    private static bool IsHidden(in HtmlTokenizer tag) =>
        (tag.Has(AttributeName.Hidden) && !tag[AttributeName.Hidden].SequenceEqual("until-found"u8))
        || tag[AttributeName.AriaHidden].SequenceEqual("true"u8)
        || (tag[AttributeName.Style] is { IsEmpty: false } style
            && (style.IndexOf("display:none"u8) >= 0 || style.IndexOf("display: none"u8) >= 0));

    private Hints OfNames(ReadOnlySpan<byte> names)
    {
        if (names.IsEmpty)
        {
            return Hints.None;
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

        return entry.Hints;
    }

    /// <summary>Looks up each word of a name such as <c>relatedPosts-list</c>, and each pair of neighbouring words.</summary>
    private static Hints OfName(ReadOnlySpan<byte> name)
    {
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

        return hints;
    }

    private static Dictionary<string, Hints>.AlternateLookup<ReadOnlySpan<char>> Index(params (Hints Hint, string Words)[] rows) =>
        rows.SelectMany(row => row.Words.Split(' ').Select(word => KeyValuePair.Create(word, row.Hint)))
            .ToDictionary(StringComparer.Ordinal)
            .GetAlternateLookup<ReadOnlySpan<char>>();
}
