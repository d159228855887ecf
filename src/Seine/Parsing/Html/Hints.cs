namespace Seine.Parsing.Html;

/// <summary>What an element's tag, role and names say about its part in the page.</summary>
[Flags]
internal enum Hints : ushort
{
    None = 0,

    /// <summary>It leads to another place.</summary>
    Link = 1,

    /// <summary>Declared as the page's main landmark.</summary>
    Main = 2,

    /// <summary>Declared or named as the body of an article.</summary>
    Body = 4,

    /// <summary>Declared as navigation, a control or the like, or hidden.</summary>
    Chrome = 8,

    /// <summary>Named like a menu, an advert or a notice. Names can mislead.</summary>
    NamedChrome = 16,

    /// <summary>Readers' comments: noise under an article, and the content of a forum.</summary>
    Comments = 32,

    /// <summary>A byline, date, caption or the like: noise in an article, and content elsewhere.</summary>
    Trimming = 64,

    /// <summary>A header, which belongs to the site or to the content, depending on where it stands.</summary>
    Header = 128,

    /// <summary>Set beside the text: a side bar, or a note or footnote within the content.</summary>
    Aside = 256,
}
